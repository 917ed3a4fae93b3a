"""The Slack app. Requests are stored and acknowledged at once; workers answer them from the database."""
