"""A conversation as people in Slack have it."""

import html
from pathlib import Path

import pytest

from bot.slack.sending import progress
from dialogs.scripts import read_script
from optimizer.refinements import Exclude
from tests.bot.slack.stand_in.people import AT_BOT, labels, shown

SCRIPTS = sorted((Path(__file__).parents[2] / "scripts").glob("*.yml"))


def test_a_mention_opens_a_thread_that_needs_no_more_mentions(unstarted):
    app = unstarted.start(socket=True)
    thread = app.thread()
    (opening,) = app.say(thread, f"{AT_BOT} good morning everyone")
    assert opening["thread_ts"] == thread.root
    assert "Here is a first plan" in shown(opening)
    assert labels(opening)[:2] == ["1. It looks unrealistic", "2. I'm worried about running short"]
    assert "Undo" not in labels(opening)
    assert [file["content"] for file in thread.uploads] == [app.entries(thread)[0].reply.charts[0].png]
    (reply,) = app.say(thread, "drop *Acme* :pray:")
    assert "Out: Acme" in shown(reply) and "Undo" in labels(reply)
    assert app.entries(thread)[-1].reply.plan.selected == ("Borealis",)


def test_a_first_message_that_asks_for_something_is_answered_after_the_opening(app):
    opening, answer = app.say(app.thread(), f"{AT_BOT} drop Acme")
    assert "first plan" in opening["text"] and "Out: Acme" in answer["text"]


def test_talk_outside_the_apps_threads_is_not_even_stored(app):
    thread = app.thread()
    assert app.say(thread, "drop Acme") + app.say(thread, "drop Corvus") == []
    assert app.store.names() == []


def test_buttons_and_typing_mix(app):
    thread = app.opened()
    thread.click("unrealistic")
    app.settle()
    assert "name of U1 chose “It looks unrealistic”" in shown(thread.replies[-1])
    (supposed,) = app.say(thread, "what if we drop Acme?")
    assert labels(supposed) == ["Keep it", "Discard it"]
    thread.click("Keep it", user="U2")
    app.settle()
    assert [change.author for change in app.changes(thread)] == ["name of U2"]
    thread.click("Undo")
    app.settle()
    assert app.changes(thread) == ()


def test_a_reading_that_waits_for_a_yes_has_buttons(app):
    thread = app.opened()
    (asking,) = app.say(thread, "drop Acme until March")
    assert labels(asking) == ["Yes", "No"] and app.changes(thread) == ()
    thread.click("Yes")
    app.settle()
    assert [change.steps[0].refinement for change in app.changes(thread)] == [Exclude(supplier="Acme")]


def test_direct_messages_continue_the_latest_conversation_until_told_new(app):
    first = app.thread("D1")
    app.say(first, "hello")
    (reply,) = app.say(first, "drop Acme", threaded=False)
    assert "thread_ts" not in reply
    second = app.thread("D1")
    app.say(second, "new")
    app.say(second, "drop Corvus", threaded=False)
    first.write("drop Borealis", thread_ts=reply["ts"])
    app.settle()
    dropped = [[change.steps[0].refinement.supplier for change in app.changes(thread)] for thread in (first, second)]
    assert dropped == [["Acme", "Borealis"], ["Corvus"]]


def test_the_form_adds_a_supplier_once_and_explains_bad_figures(app):
    thread = app.opened()
    app.say(thread, "add a new bolt supplier")
    thread.click("Add a supplier")
    (form,) = app.slack.until(lambda: app.slack.views)
    refusal = thread.submit(form, supplier=" ", unit_cost="nan", capacity="5", min_quantity="9", lead_time="-1")
    assert set(refusal["errors"]) == {"supplier", "unit_cost", "min_quantity", "lead_time"}
    for _ in range(2):
        assert thread.submit(form, supplier="Kestrel", unit_cost="1.5", capacity="500") is None
    app.settle()
    (change,) = app.changes(thread)
    added = change.steps[0].refinement
    assert (added.supplier, added.item, added.unit_cost, added.capacity) == ("Kestrel", "bolt", 1.5, 500)


@pytest.mark.parametrize("how", ["button", "word"])
def test_a_long_solve_shows_one_message_and_can_be_stopped(app, monkeypatch, how):
    thread = app.opened()
    monkeypatch.setattr(progress, "_PATIENCE_SECONDS", 0.01)
    app.solver.gate.clear()
    thread.write("drop Acme")
    app.slack.until(lambda: labels(thread.posts[-1]) == ["Stop"])
    late = thread.press("Stop")
    thread.click("Stop") if how == "button" else thread.write("Stop!")
    app.settle()
    assert [post["text"][:8] for post in thread.posts[1:]] == ["Stopped."]
    assert app.changes(thread) == ()
    app.deliver(late)
    assert "nothing to stop" in app.slack.until(lambda: app.slack.whispers)[0]["text"]


def test_progress_updates_its_message_with_the_early_plan(app, monkeypatch):
    thread, listeners = app.opened(), []
    monkeypatch.setattr(progress, "_UPDATE_SECONDS", 0.01)
    showing = progress.Progress.showing
    monkeypatch.setattr(progress.Progress, "showing", lambda self: listeners.append(self) or showing(self))
    app.solver.gate.clear()
    thread.write("drop Acme")
    app.slack.until(lambda: app.solver.held)
    listeners[0].early_plan("An early plan")
    app.slack.until(lambda: len(thread.posts) == 2)
    listeners[0].status("2% from the best")
    app.slack.until(lambda: "An early plan\n2% from the best" in shown(thread.posts[-1]))
    assert len(thread.posts) == 2
    app.solver.gate.set()
    app.settle()
    assert thread.posts == thread.replies and "Out: Acme" in thread.posts[1]["text"]


def test_home_lists_only_ones_own_conversations(app):
    mine, other = app.thread("C1"), app.thread("G2")
    app.say(mine, f"{AT_BOT} bolts for spring")
    app.say(other, f"{AT_BOT} confidential <@U1>", user="U2")
    app.deliver(app.event(type="app_home_opened", user="U1", tab="home"))
    page = shown(app.slack.until(lambda: app.slack.views)[0])
    assert "bolts for spring" in page and f"/archives/C1/p{mine.root.replace('.', '')}" in page
    assert "confidential" not in page and "G2" not in page


@pytest.mark.parametrize("file", SCRIPTS, ids=lambda file: file.stem)
def test_scripted_dialogues_hold_in_slack(file, unstarted, solver):
    script = read_script(file)
    unstarted.problem, unstarted.solver = script.load_problem(file.parent), solver
    app = unstarted.start()
    thread = app.opened()

    def say(message):
        before = len(thread.replies)
        if message.acts:
            app.send_acts(thread, message)
        else:
            thread.write(html.escape(message.text, quote=False))
        app.settle()
        (post,), reply = thread.replies[before:], app.entries(thread)[-1].reply
        assert all(part.text in shown(post) for part in reply.parts if part.part == "text")
        return reply

    assert script.misses(app.entries(thread)[0].reply, say) == []
    files = [part for entry in app.entries(thread) for part in (*entry.reply.charts, *entry.reply.attachments)]
    files += [part for entry in app.entries(thread) for part in entry.reply.parts if getattr(part, "whole", None)]
    assert len(thread.uploads) == len(files)
