"""DNS messages, judged by dnspython. They are bytes in files: nothing is sent."""

import struct
from collections.abc import Iterator

import dns.message
import dns.name
import dns.rrset
import dns.update

from . import Damaged, Sample, patched, same

LABELS = ("!", "Zoë 山 🎵", "x" * 63)
HEADER = 12
RECORDS = (
    ("www.example.com.", "CNAME", "web.hosts.example.com."),
    ("web.hosts.example.com.", "A", "192.0.2.1"),
    ("web.hosts.example.com.", "AAAA", "2001:db8::1"),
    ("example.com.", "MX", "10 mail.hosts.example.com."),
    ("example.com.", "NS", "ns.example.org."),
    ("example.com.", "SOA", "ns.example.org. admin.example.com. 1 2 3 4 5"),
    # The text looks like a pointer.
    ("example.com.", "TXT", r'"\192\012" "two"'),
    ("_sip._udp.example.com.", "SRV", "1 2 5060 web.hosts.example.com."),
    ("example.com.", "NAPTR", '1 2 "s" "SIP+D2U" "" _sip._udp.example.com.'),
    ("example.com.", "RP", "admin.example.com. www.example.com."),
    ("1.2.0.192.in-addr.arpa.", "PTR", "www.example.com."),
    ("example.com.", "CAA", '0 issue "example.org"'),
)


def query(name: str = "www.example.com.", *, edns: bool = False) -> dns.message.Message:
    return dns.message.make_query(name, "A", use_edns=edns, id=7)


def response(*records: tuple[str, str, str]) -> bytes:
    message = dns.message.make_response(query(edns=True))
    sections = (message.answer, message.authority, message.additional)
    for index, (name, kind, text) in enumerate(records):
        sections[3 * index // len(records)].append(dns.rrset.from_text(name, 60, "IN", kind, text))
    return message.to_wire(max_size=65_535)


def samples() -> Iterator[Sample]:
    yield Sample("each kind of record", response(*RECORDS), LABELS)
    yield Sample("a query", query().to_wire(), LABELS)
    yield Sample("a query for the root", query(".", edns=True).to_wire(), LABELS)
    two = query()
    two.question += query("ftp.example.com.").question
    yield Sample("two questions", two.to_wire(), LABELS)
    nested = [("a." * depth + "example.com.", "A", "192.0.2.1") for depth in range(1, 12)]
    yield Sample("pointers to pointers", response(*nested), LABELS)
    hosts = [(f"h{n}.example.com.", "CNAME", f"x.h{n // 2}.example.com.") for n in range(400)]
    yield Sample("400 records", response(*hosts), LABELS)
    update = dns.update.UpdateMessage("example.com.", id=7)
    update.delete("old", "MX")
    update.add("new", 60, "MX", "10 mail.example.com.")
    yield Sample("an update", update.to_wire(), LABELS)
    # Legal, though dnspython would not write it: the pointer is to the second of two equal names.
    question = query().to_wire()[HEADER:]
    second = struct.pack(">H", 0xC000 + HEADER + len(question))
    body = question * 2 + second + question[-4:]
    yield Sample("a name twice", struct.pack(">6H", 7, 0, 3, 0, 0, 0) + body, LABELS)


def damaged() -> Iterator[Damaged]:
    plain = response(RECORDS[0])
    pointer = plain.index(b"\xc0\x0c")
    yield Damaged(patched(plain, pointer, bytes([0xC0, pointer])), "answers[0].name")
    yield Damaged(patched(plain, pointer, bytes([0xC0, pointer + 12])), "answers[0].name")
    yield Damaged(patched(plain, pointer, b"\xff\xff"), "answers[0].name")
    # A label, and then a pointer back to it.
    yield Damaged(patched(plain, HEADER + 4, b"\xc0\x0c"), "questions[0].name")
    yield Damaged(patched(plain, HEADER, b"\x40"), "questions[0].name")
    yield Damaged(patched(plain, pointer + 10, b"\x00\x03"), "answers[0].data")
    yield Damaged(plain[:HEADER] + b"\x01a" * 128 + plain[HEADER:], "questions[0].name")


def check_edit(before: bytes, after: bytes, text: str) -> None:
    expected, found = dns.message.from_wire(before), dns.message.from_wire(after)
    first = expected.sections[0][0]
    first.name = dns.name.Name([text.encode(), *first.name.labels])
    same(found.to_text(), expected.to_text(), "the message")
    same(len(after), len(before) + 1 + len(text.encode()), "the length")
