from tests.bot.slack.conftest import slack  # noqa: F401
from tests.dialogs.store.conftest import place  # noqa: F401
