"""Which colour each region and category gets. The lock stores the choice, and pictures show it."""
