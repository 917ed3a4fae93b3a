"""Why a plan is as it is, what it hangs on, and what would be most useful to learn next."""
