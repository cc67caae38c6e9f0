"""The keys for a project's look: colours, groups, tally, story, fonts and labels."""
