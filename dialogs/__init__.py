"""The conversation: what to do with an act, what to ask next, and how to word the reply."""
