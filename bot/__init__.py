"""The channels: command line, terminal chat and Slack. They draw replies and hold no logic of their own."""
