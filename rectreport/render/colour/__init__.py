"""Which colour each region gets, and why."""
