"""The parser of the serial stream."""
import random

from syncore_tool.machine.marks import MarkParser


def parse(pieces):
    """The events, with neighbouring texts joined."""
    parser, events = MarkParser(), []
    for piece in pieces:
        for event in parser.feed(piece):
            if events and isinstance(event, bytes) and isinstance(events[-1], bytes):
                events[-1] += event
            else:
                events.append(event)
    return events


def test_any_text_survives_any_division_into_reads():
    chance = random.Random(1)
    for _ in range(300):
        texts = [bytes(chance.choices(b'\x1e\x1f{}"a\n', k=chance.randint(1, 9))) for _ in range(2)]
        stream = b'\x1e{"mark":"off"}\x1f'.join(t.replace(b"\x1e", b"\x1e\x1e") for t in texts)
        cuts = [0, *sorted(chance.sample(range(len(stream)), 8)), len(stream)]
        pieces = [stream[start:stop] for start, stop in zip(cuts, cuts[1:])]
        assert parse(pieces) == [texts[0], {"mark": "off"}, texts[1]]


def test_a_mark_cut_short_does_not_hide_the_next():
    assert parse([b'\x1e{"mark":"si\x1e{"mark":"off"}\x1f']) == [b'{"mark":"si', {"mark": "off"}]


def test_a_garbled_mark_is_text():
    assert parse([b"\x1e{oops\x1f\x1e[1]\x1f"]) == [b"{oops[1]"]


def test_a_mark_that_never_ends_is_not_kept():
    assert parse([b"\x1e", *[b"a" * 50000] * 4]) == [b"a" * 200000]
