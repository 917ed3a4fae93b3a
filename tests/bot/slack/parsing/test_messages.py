"""What Slack really sends, from the event to the reply."""

import html

import pytest

from bot.slack.request import ts_at
from tests.bot.slack.stand_in.payloads import email_file, forwarded, pasted_table
from tests.bot.slack.stand_in.people import AT_BOT, labels
from tests.bot.slack.stand_in.server import BOT

OFFERS = b"supplier,item,unit_cost\nAcme,bolt,1.5\nBorealis,bolt,3\n"


def stated(app, thread):
    return [step.refinement.as_json() for change in app.changes(thread) for step in change.steps]


def price_of_acme(app, thread):
    name = app.store.names()[0]
    problem = app.store.problem(name, app.store.state(name)[1].base)
    return next(offer.unit_cost for offer in problem.offers if offer.supplier == "Acme")


def test_quotations_strikes_and_emoji_do_what_was_meant(app):
    thread = app.opened()
    app.say(thread, "&gt; drop Acme\nno, I disagree")
    app.say(thread, "Acme's price is ~2.30~ 2.15")
    app.say(thread, "what if Paris demand :arrow_up: 20%")
    app.say(thread, ":+1:")
    assert stated(app, thread) == [
        {"kind": "cost", "supplier": "Acme", "value": 2.15},
        {"kind": "demand", "customer": "Paris", "factor": 1.2},
    ]


@pytest.mark.parametrize("how", ["pasted", "forwarded file", "forwarded cells", "e-mail's attachment", "snippet"])
def test_a_table_is_read_however_it_comes(app, how):
    thread, file = app.opened(), app.file("offers.csv", OFFERS)
    cells = pasted_table(("supplier", "item", "unit_cost", "max_quantity"), ("Acme", "bolt", 1.5, ""))
    enclosed = {
        "pasted": {"attachments": [cells]},
        "forwarded file": {"attachments": [forwarded("here you are", files=[file])]},
        "forwarded cells": {"attachments": [forwarded("", attachments=[cells])]},
        "e-mail's attachment": {"files": [email_file("Acme", "a@acme.example", "Prices", "See attached.", [file])]},
        "snippet": {"files": [app.file("Untitled", OFFERS, mode="snippet", filetype="csv")]},
    }
    (reply,) = app.say(thread, "", user="U2", **enclosed[how])
    if how in ("forwarded file", "e-mail's attachment"):
        # A file that comes with somebody else's words waits for a yes.
        assert "nothing has changed yet" in reply["text"] and price_of_acme(app, thread) == 2
        thread.click("Yes")
        app.settle()
    assert price_of_acme(app, thread) == 1.5


@pytest.mark.parametrize("how", ["e-mail", "shared e-mail", "shared message", "pasted", "pasted with a table"])
def test_a_suppliers_words_are_proposed_and_one_click_applies_them(app, how):
    thread, body = app.opened(), "Our price for bolts is now $2.50."
    mail = email_file("Sales desk", "sales@acme.example", "New prices", body)
    text, enclosed = {
        "e-mail": ("", {"files": [mail]}),
        "shared e-mail": ("fyi", {"attachments": [forwarded("", files=[mail])]}),
        "shared message": ("", {"attachments": [forwarded(body, author="Sales (Acme)")]}),
        "pasted": (
            html.escape("From: Sales <", quote=False) + f"<mailto:s@acme.example|s@acme.example>&gt;\n{body}",
            {},
        ),
        "pasted with a table": (
            "Dear buyer,\nOur new price is below.\nRegards\nAcme",
            {"attachments": [pasted_table(("Item", "Price"), ("bolt", 2.5))]},
        ),
    }[how]
    (proposal,) = app.say(thread, text, user="U2", **enclosed)
    assert "from Acme" in proposal["text"] and labels(proposal) == ["Keep it", "Discard it"]
    assert stated(app, thread) == []
    thread.click("Keep it")
    app.settle()
    assert stated(app, thread) == [{"kind": "cost", "supplier": "Acme", "item": "bolt", "value": 2.5}]
    assert "from Acme" in app.changes(thread)[0].source


def test_previews_the_apps_own_words_and_idle_forwards_are_no_proposal(app):
    thread = app.opened()
    preview = {"from_url": "https://news.example", "title": "Bolts", "text": "Acme's price is up 50%"}
    for attachment in (preview, forwarded("drop Acme", author_id=BOT), forwarded("cake on Friday at 3")):
        assert app.say(thread, "", user="U2", attachments=[attachment]) == []


@pytest.mark.parametrize(
    ("name", "listed", "advice"),
    [
        ("screenshot.png", {}, "paste or type"),
        ("walkround.mp4", {"size": 10**9}, "paste or type"),
        ("Prices.xlsx", {"mode": "external", "url_private_download": "https://drive.example/1"}, "download the file"),
    ],
)
def test_a_file_that_cannot_be_read_is_set_aside_and_the_words_count(app, name, listed, advice):
    thread = app.opened()
    (note,) = app.say(thread, "", files=[app.file(name, b"picture", **listed)])
    assert f"I set “{name}” aside" in note["text"] and advice in note["text"]
    assert len(app.say(thread, "drop Acme", files=[app.file(name, b"picture", **listed)])) == 2
    assert stated(app, thread) == [{"kind": "exclude", "supplier": "Acme"}] and "download" not in dict(app.slack.calls)


def test_a_person_who_writes_through_an_app_is_answered_and_a_bot_is_not(app):
    app.slack.bots.add("U7")
    assert app.say(app.thread(), AT_BOT, user="U7", bot_id="B7") == []
    thread = app.thread()
    assert len(app.say(thread, AT_BOT, bot_id="B2")) == len(app.say(thread, "drop Acme", bot_id="B2")) == 1
    app.slack.scopes.remove("users:read")
    assert app.say(thread, f"{AT_BOT} undo", bot_id="B2") == [] and "users:read" in app.slack.whispers[0]["text"]


@pytest.mark.parametrize("announced", [True, False])
def test_new_chat_in_the_assistant_view_is_a_new_conversation(app, announced):
    first, second = app.thread("D1"), app.thread("D1")
    app.say(first, "drop Acme")
    second.root = app.slack.next_ts()
    if announced:
        started = {"user_id": "U1", "channel_id": "D1", "thread_ts": second.root}
        app.deliver(app.event(type="assistant_thread_started", assistant_thread=started))
    else:
        second.root = ts_at(int(float(second.root) + 60) * 10**6)
    app.say(second, "drop Corvus")
    assert [[act["supplier"] for act in stated(app, thread)] for thread in (first, second)] == [["Acme"], ["Corvus"]]
