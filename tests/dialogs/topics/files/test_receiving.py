"""Files sent into a conversation, and the decision that comes out of it."""

import io
import json
import zipfile
from dataclasses import replace

import highspy
import pytest
from python_calamine import CalamineWorkbook

from dialogs.conversation import Conversation
from dialogs.reply import Attachment
from dialogs.store import Message, Quotation
from dialogs.wording.assumptions import SAMPLE_NOTE
from optimizer import problem_from_tables
from tests.optimizer.files.saving import bids_down, taken
from tests.shared import SHARED, needs_shared

EXPORT = (
    "Order Date,Vendor,Item,Qty,Unit Price,Net Price\n03/04/2026,Acme,gear,40,3,2.5\n05/04/2026,Bolt Co,gear,60,5,4\n"
)


def small(first="Acme", second="Bolt Co"):
    return problem_from_tables(
        offers=[{"supplier": name, "item": "nut", "unit_cost": price} for name, price in ((first, 2), (second, 3))],
        suppliers=[{"supplier": first, "capacity": 60}],
        demand=[{"item": "nut", "quantity": 100}],
    )


def send(talk, name, content):
    return talk.say(
        "", files=(Attachment(name=name, content=content if isinstance(content, bytes) else content.encode()),)
    )


def test_a_table_updates_the_problem_and_keeps_the_changes_that_still_apply(chat):
    talk = chat(small())
    talk.act("cost", supplier="Acme", item="nut", factor=1.5)
    talk.act("fixed_cost", supplier="Bolt Co", value=5)
    reply = send(talk, "New prices.csv", "Vendor;SKU;Price\nACME;nut;1,00\nCog Ltd;nut;4,00\n")
    assert reply.plan.objective == pytest.approx(60 * 1.5 + 40 * 3 + 5)
    reply = talk.say("Remove the other 1 supplier")
    assert reply.plan.objective == pytest.approx(60 * 1.5 + 40 * 4) and "This removes 1 supplier" in reply.as_text()
    kept, dropped = reply.as_text().split("no longer apply")
    assert "from $1 to $1.50" in kept and "Bolt Co's fixed cost" in dropped
    assert talk.act("undo").plan.objective == pytest.approx(60 * 3 + 40 * 3 + 5)


def test_one_suppliers_list_keeps_the_others_and_a_dropped_what_if_is_mentioned(chat):
    talk = chat(small())
    talk.say("what if demand doubled?")
    reply = send(talk, "acme.csv", "Vendor,SKU,Price\nAcme,nut,1\n")
    assert reply.plan.objective == pytest.approx(60 * 1 + 40 * 3) and "left the what-if out" in reply.as_text()


def test_a_refusal_in_chat_names_no_command_line_option(chat):
    refusal = send(chat(small()), "odd.csv", "Foo,Bar,Baz\none,two,three\n").as_text()
    assert "Check the headings." in refusal and "--" not in refusal


def test_a_change_that_leaves_no_plan_with_the_new_table_is_dropped(chat):
    talk = chat(small())
    talk.act("require", supplier="Bolt Co")
    talk.act("limit", criterion="unmet", max=0)
    reply = send(talk, "suppliers.csv", "supplier,capacity\nAcme,10\nBolt Co,10\n")
    assert reply.plan.criteria["unmet"] == pytest.approx(80) and "No plan is possible with it" in reply.as_text()


def test_a_bad_file_changes_nothing(chat):
    talk = chat(small())
    reply = send(talk, "demand.csv", "item,quantity\nnutt,5\nnut,-1\n")
    assert reply.outcome == "failed" and reply.plan == talk.opening.plan
    assert "row 2, column item" in reply.as_text() and "row 3, column quantity" in reply.as_text()


def test_an_export_is_asked_about_then_replaces_the_problem_and_can_be_corrected(chat):
    talk = chat(small())
    assert "3 April 2026 or 4 March 2026?" in send(talk, "po.csv", EXPORT).question.text
    reply = talk.say("1")
    assert reply.plan.objective == pytest.approx(50 * 2.5 + 50 * 4)
    assert "You spent $340" in reply.as_text()
    talk.say("A column was misread")
    assert talk.say("Use “Unit Price” as the price").plan.objective == pytest.approx(50 * 3 + 50 * 5)
    assert talk.act("drop_file").plan == talk.opening.plan


def test_the_export_loads_back_to_the_same_plan_in_a_workbook_and_as_mps(chat, solver, tmp_path):
    talk = chat(small())
    talk.act("demand_variation", fraction=0.2)
    talk.act("require", supplier="Bolt Co")
    talk.say("dearer", author="buyer", acts=({"kind": "cost", "supplier": "Acme", "item": "nut", "factor": 1.1},))
    reply = talk.act("export")
    files = {file.name: file.content for file in reply.attachments}
    assert solver.solve(taken({"plan.xlsx": files["plan.xlsx"]}).problem).objective == pytest.approx(
        reply.plan.objective
    )

    book = CalamineWorkbook.from_filelike(io.BytesIO(files["plan.xlsx"]))
    assert book.get_sheet_by_name("Award").to_python()[1][:5] == ["Acme", "nut", *map(pytest.approx, (60, 2.2, 132))]
    when, who, what = book.get_sheet_by_name("Changes").to_python()[-1]
    assert when.endswith("UTC") and who == "buyer" and "$2.20" in what

    (tmp_path / "model.mps").write_bytes(files["model.mps"])
    highs = highspy.Highs()
    highs.silent()
    highs.readModel(str(tmp_path / "model.mps"))
    highs.run()
    assert highs.getObjectiveValue() == pytest.approx(reply.plan.objective)
    # Its changes are in its tables, and must not be applied twice.
    assert send(talk, "plan.xlsx", files["plan.xlsx"]).plan.objective == pytest.approx(reply.plan.objective)


def test_names_stay_text_in_the_export(chat):
    names = ('=HYPERLINK("x")<script>$a^$', "<r><f>1</f></r>")
    files = {file.name: file.content for file in chat(small(*names)).act("export").attachments}
    book = zipfile.ZipFile(io.BytesIO(files["plan.xlsx"]))
    assert not any(b"<f>" in book.read(name) for name in book.namelist())
    assert set(taken({"plan.xlsx": files["plan.xlsx"]}).problem.supplier) == set(names)
    page = files["report.html"].decode()
    assert "<script" not in page and "&lt;script&gt;" in page
    assert page.count("src=") == page.count('src="data:image/png') == 1


@pytest.mark.parametrize(
    ("answer", "cost"),
    [("they are past purchases", 25 * 2 + 45 * 2.4), ("competing bids", 50 * 2), ("the third one", 100 * (2 + 9))],
)
def test_a_question_about_a_file_is_answered_in_ones_own_words(chat, answer, cost):
    talk = chat(small())
    send(talk, "list.csv", "Vendor,Item,Quantity,Price\nCog,gear,20,2\nDee,gear,50,2.4\nCog,pin,0,9\n")
    reply = talk.say(answer)
    assert reply.understood[0]["option"] == "kind"
    assert reply.plan.criteria["cost"] == pytest.approx(cost)


@pytest.mark.parametrize(
    "answer", ["1.25", "£1 is 1.25 dollars", "1 USD = 0.8 GBP", "Currency,Rate to USD\nGBP,1.25\n"]
)
def test_a_missing_rate_is_typed_or_sent(chat, answer):
    talk = chat(small())
    assert "How many USD is 1 GBP?" in send(talk, "cog.csv", "Vendor,Item,Price\nCog,nut,£1.20\n").question.text
    reply = send(talk, "fx.csv", answer) if "\n" in answer else talk.say(answer)
    assert reply.plan.criteria["cost"] == pytest.approx(150)


def test_offered_columns_are_counted_on_request(chat):
    talk = chat(small())
    bids = "Supplier,Item,Qty,Price,Freight per unit,Duty %\nCog,gear,100,2,0.5,0\nDee,gear,100,2.1,0.1,5\n"
    assert send(talk, "bids.csv", bids).plan.criteria["cost"] == pytest.approx(200)
    assert talk.say("count the freight and duty too").plan.criteria["cost"] == pytest.approx(230.5)


def test_pasted_quotes_and_a_need_make_a_problem(chat):
    reply = chat(small()).say("I need 5,000 gloves:\nSupplier\tPrice\tCapacity\nCog\t0.12\t3000\nDee\t0.14\t4000")
    assert {(flow.item, flow.quantity) for flow in reply.plan.flows} == {("gloves", 3000), ("gloves", 2000)}


@needs_shared
def test_a_tender_workbook_goes_from_a_drop_to_its_second_round(chat):
    folder, talk = SHARED / "files" / "tender-workbook", chat()
    expected = json.loads((folder / "expected.json").read_text())
    plans = [send(talk, name, (folder / name).read_bytes()).plan for name in ("tender.xlsx", "round 2.xlsx")]
    assert [plan.criteria["cost"] for plan in plans] == pytest.approx(
        [expected["cost"], expected["cost_after_round_2"]]
    )
    assert plans[1].as_json()["baseline"] == pytest.approx(expected["baseline"])


@pytest.mark.parametrize(("answer", "cost"), [("yes", 60 * 1 + 40 * 3), ("no", 100), ("it's a new supplier", 100)])
def test_a_like_name_in_a_later_round_is_asked_about(chat, answer, cost):
    talk = chat(small())
    assert "same supplier as “Acme”?" in send(talk, "r2.csv", "Vendor,SKU,Price\nAcme Fixings,nut,1\n").question.text
    assert talk.say(answer).plan.criteria["cost"] == pytest.approx(cost)


def test_a_column_is_given_its_role_in_words_and_the_file_is_read_again(chat):
    talk = chat(small())
    bids = "Lane,Moves,Was,Swift,Hawk\nReno-Provo,40,2100.5,2110.5,2240\nReno-Boise,10,1750,1800,1650.5\n"
    send(talk, "bids.csv", bids)
    plan = talk.say("Moves is not a carrier! That's my annual volume. Was is what we paid last year.").plan
    assert plan.criteria["cost"] == pytest.approx(40 * 2110.5 + 10 * 1650.5)
    assert plan.as_json()["baseline"] == pytest.approx(40 * 2100.5 + 10 * 1750)


@pytest.mark.parametrize(
    ("answers", "cost"),
    [(["yes"], 16230), (["no", "the quantity is Level"], 3.95 * 12 + 11.8 * 24 + 31 * 6 + 0.8 * 36)],
)
def test_a_reading_is_agreed_to_or_corrected_and_holds_for_the_next_round(chat, answers, cost):
    talk = chat(small())
    row = "{item},{units},{odd},{name},{price}"
    assert "Is that right?" in send(talk, "a.csv", bids_down("Thing,Run,Level,Seller,Figure", row)).question.text
    assert [talk.say(answer) for answer in answers][-1].plan.criteria["cost"] == pytest.approx(cost)
    reply = send(talk, "b.csv", "Thing,Seller,Figure\nGowns,Birch,30\n")
    assert ("Birch", "Gowns") in {(flow.supplier, flow.item) for flow in reply.plan.flows}


def test_a_row_with_a_blank_price_still_gives_its_other_terms(chat):
    talk = chat(small())
    reply = send(talk, "new.csv", "Vendor,SKU,Price,Lead time\nAcme,nut,,30\nBolt Co,nut,2.5,4\n")
    assert reply.plan.criteria["cost"] == pytest.approx(60 * 2 + 40 * 2.5) and reply.plan.criteria["lead_time"] == 30


def test_a_file_that_came_with_a_forwarded_message_is_only_proposed(chat):
    talk = chat(small())
    file = Attachment(name="acme.csv", content=b"Vendor,SKU,Price\nAcme,nut,1\n")
    reply = talk.say("", files=(file,), quotations=(Quotation(text="Please see attached.", sender="Acme"),))
    assert reply.plan == talk.opening.plan and "from $240 to $180" in reply.as_text()
    assert talk.say("yes").plan.criteria["cost"] == pytest.approx(180)


@pytest.mark.parametrize(
    "order",
    [
        "Include the tooling, I need landed cost",
        "You have to include the tooling, we pay it once for each part we place with them",
        "Add the Tooling column to the cost as a one-off charge",
        "Tooling is paid once for each part we place. Count that too",
    ],
)
def test_tooling_is_paid_once_for_each_part_that_a_supplier_gets(chat, order):
    talk = chat(small())
    bids = "Foundry,Part,EAU,Price,Tooling\nCog,lid,100,2,150\nCog,cap,900,2,150\nDee,lid,100,3,0\nDee,cap,900,3,0\n"
    assert "The cost leaves out “Tooling”" in send(talk, "bids.csv", bids).as_text()
    plan = talk.say(order).plan
    assert plan.criteria["cost"] == pytest.approx(300 + 1800 + 150) and plan.fixed_cost == 150


def test_a_conversation_that_opens_with_a_file_never_falls_back_on_the_example(store, solver, reader, bikes):
    talk = Conversation("own", store, solver, reader)
    talk.start(replace(bikes, notes=(SAMPLE_NOTE,)), with_opening=False)
    file = Attachment(name="a.csv", content=bids_down("Item,Run,Supplier,Price").encode())
    question = talk.say(Message("", files=(file,))).question
    waiting = talk.say(Message("the plan", acts=({"kind": "show", "what": "plan"},)))
    assert waiting.plan is None and waiting.question == question
    assert talk.say(Message("blah blah")).outcome == "not_understood"
    plan = talk.say(Message("yes")).plan
    assert [talk.say(Message("undo")).plan for _ in range(2)] == [plan, plan]


def test_the_manager_can_say_which_columns_are_bidders(chat):
    talk = chat(small())
    send(talk, "bids.csv", "Item,Qty,Cog,Dee,Target Stores\ngear,10,2.5,2.4,2.1\npin,20,9.5,9.1,9.3\n")
    assert talk.say("Cog, Dee and Target Stores are the suppliers").plan.criteria["cost"] == pytest.approx(21 + 182)


def test_a_sheet_is_picked_by_what_it_is_said_to_hold(chat):
    sheets = {"Spring.csv": 4, "Autumn.csv": 3}
    files = [
        Attachment(name=n, content=f"Item,Qty,Cog price,Dee price\nDig,9,{p},5\n".encode()) for n, p in sheets.items()
    ]
    talk = chat(small())
    talk.say("", files=tuple(files))
    assert talk.say("Spring.csv has the old prices. Autumn.csv has the new bids").plan.criteria[
        "cost"
    ] == pytest.approx(27)


@pytest.mark.parametrize(
    ("order", "cost"),
    [
        ("That's linehaul only. You need to add the fuel surcharge on top, it's the FSC % column.", 10 * 200 * 1.2),
        ("Add the Annual account fee as a fixed cost per supplier", 10 * 210),
        ("Please count them, we pay the fee once if we use that supplier at all.", 10 * 210),
        ("Include the Tolls column too", 10 * 205),
    ],
)
def test_a_column_of_fees_or_surcharges_is_counted_in_the_managers_words(chat, order, cost):
    header = "Lane,Loads,Carrier,Rate,FSC %,Annual account fee,Tolls,Transit days\n"
    rows = "Reno,10,Cog,200,20%,600,5,4\nReno,10,Dee,210,25%,0,9,2\n"
    talk = chat(small())
    assert send(talk, "bids.csv", header + rows).plan.criteria["lead_time"] == 4
    assert talk.say(order).plan.criteria["cost"] == pytest.approx(cost)


def test_a_column_can_still_be_counted_after_a_later_round(chat):
    talk = chat(small())
    send(talk, "bids.csv", "Foundry,Part,EAU,Price,Tooling\nCog,lid,100,2,150\nDee,lid,100,4,0\n")
    send(talk, "r2.csv", "Foundry,Part,Price\nCog,lid,1.5\n")
    assert talk.say("count the tooling").plan.criteria["cost"] == pytest.approx(300)
