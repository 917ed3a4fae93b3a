"""Alembic's revisions. `dialogs.store.versions` runs them."""
