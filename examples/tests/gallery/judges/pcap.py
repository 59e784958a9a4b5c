"""Packet captures, judged by scapy on bytes alone. Every address is given, so none is looked up."""

import io
import struct
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import accumulate
from typing import Any

from scapy.config import conf

conf.route_autoload = conf.route6_autoload = False

from scapy.layers.inet import ICMP, IP, TCP, UDP, IPOption_Router_Alert, fragment
from scapy.layers.inet6 import IPv6, IPv6ExtHdrDestOpt
from scapy.layers.l2 import ARP, Dot1Q, Ether
from scapy.packet import Packet, Padding, Raw
from scapy.utils import RawPcapReader, RawPcapWriter

from . import TEXTS, Damaged, Sample, flipped, patched, same

HERE, THERE = "02:00:00:00:00:01", "02:00:00:00:00:02"
LINK = Ether(src=HERE, dst=THERE)
V4 = IP(src="192.0.2.1", dst="192.0.2.2")
V6 = IPv6(src="2001:db8::1", dst="2001:db8::2")
DATAGRAM = UDP(sport=40_000, dport=40_001)
SEGMENT = TCP(sport=40_000, dport=40_001, seq=7, flags="PA")


@dataclass(frozen=True)
class Record:
    time: tuple[int, int]
    length: int
    frame: bytes


def sample(
    name: str, packets: Sequence[Packet], texts: tuple[str, ...] = TEXTS, **options: Any
) -> Sample:
    file = io.BytesIO()
    writer = RawPcapWriter(file, linktype=1, **options)
    writer.write_header(None)
    frames = [bytes(packet) for packet in packets]
    for index, frame in enumerate(frames):
        writer.write_packet(frame[: writer.snaplen], sec=index, usec=5, wirelen=len(frame))
    sizes = (16 + min(len(frame), writer.snaplen) for frame in frames)
    return Sample(name, file.getvalue(), texts, ends=list(accumulate(sizes, initial=24)))


def changed(layer: Packet, **fields: object) -> Packet:
    layer = layer.copy()
    for name, value in fields.items():
        setattr(layer, name, value)
    return layer


def summing_to_zero() -> Packet:
    """With "!!" appended its checksum is 0, which UDP stores as 0xFFFF."""
    edited = bytes(LINK / V4 / DATAGRAM / Raw(b"\0\0!!"))
    return LINK / V4 / DATAGRAM / Raw(edited[40:42])


def samples() -> Iterator[Sample]:
    usual = [
        LINK / network / transport / Raw(payload)
        for network in (V4, V6)
        for transport in (DATAGRAM, SEGMENT)
        for payload in (b"", b"odd", b"payload " * 20)
    ]
    for order in "<>":
        for nano in (False, True):
            yield sample(f"order {order}, nano={nano}", usual, endianness=order, nano=nano)
    yield sample("cut packets", usual, snaplen=96)
    short = sample("a snapshot length that is too short", usual, endianness="<")
    yield replace(short, data=patched(short.data, 16, bytes(4)))
    yield sample("no packets", [])
    yield sample("a checksum of zero", [summing_to_zero()], ("!!",))
    extras = [
        LINK / changed(V4, options=[IPOption_Router_Alert()]) / DATAGRAM / Raw(b"a"),
        LINK / V4 / changed(SEGMENT, options=[("MSS", 1460), ("WScale", 7)]) / Raw(b"a"),
        LINK / V4 / DATAGRAM / Raw(b"a") / Padding(bytes(17)),
        LINK / Dot1Q(vlan=5) / V6 / IPv6ExtHdrDestOpt() / DATAGRAM / Raw(b"a"),
    ]
    yield sample("options, padding and tags", extras)
    offloaded = [
        LINK / changed(V4, chksum=0) / changed(SEGMENT, chksum=0x1234) / Raw(b"a"),
        LINK / V4 / changed(DATAGRAM, chksum=0) / Raw(b"a"),
        LINK / V6 / changed(DATAGRAM, chksum=0x1234) / Raw(b"a"),
    ]
    yield sample("offloaded checksums", offloaded)
    others = [
        LINK / ARP(hwsrc=HERE, hwdst=THERE, psrc="192.0.2.1", pdst="192.0.2.2"),
        LINK / V4 / ICMP() / Raw(b"ping"),
        *(LINK / part for part in fragment(V4 / DATAGRAM / Raw(bytes(100)), 64)),  # type: ignore[no-untyped-call]
    ]
    yield sample("other protocols and fragments", others)


def damaged() -> Iterator[Damaged]:
    data = sample("", [LINK / V4 / DATAGRAM / Raw(b"data")], endianness="<").data
    yield Damaged(flipped(data, 0), "magic")
    yield Damaged(patched(data, 32, b"\xff" * 8), "records[0]")
    yield Damaged(flipped(data, 54 + 8), "checksum")
    yield Damaged(patched(data, 74 + 4, b"\x01\x00"), "Udp")


def records(data: bytes) -> list[Record]:
    reader: Any = RawPcapReader(io.BytesIO(data))  # type: ignore[arg-type]
    return [Record((meta.sec, meta.usec), meta.wirelen, frame) for frame, meta in reader]


def edited(record: Record, text: str) -> Record:
    """Has scapy build the packet anew, with its own lengths and checksums."""
    packet: Any = Ether(record.frame)
    transport = packet.getlayer(UDP) or packet.getlayer(TCP)
    is_fragment = IP in packet and (packet[IP].flags.MF or packet[IP].frag)
    if transport is None or is_fragment or record.length > len(record.frame):
        return record
    payload, padding = (packet[kind].load if kind in packet else b"" for kind in (Raw, Padding))
    transport.remove_payload()
    transport.add_payload(Raw(payload + text.encode()))
    for layer, fields in ((IP, "len chksum"), (IPv6, "plen"), (UDP, "len chksum"), (TCP, "chksum")):
        for field in fields.split() if layer in packet else ():
            delattr(packet[layer], field)
    frame = bytes(packet) + padding
    return replace(record, length=len(frame), frame=frame)


def check_edit(before: bytes, after: bytes, text: str) -> None:
    expected = [edited(record, text) for record in records(before)]
    same(records(after), expected, "the records")
    # libpcap cuts a packet to the snapshot length, so that has to grow with the packets.
    word = struct.Struct(">I" if before[0] == 0xA1 else "<I")
    snap_len = max([*word.unpack_from(before, 16), *(len(record.frame) for record in expected)])
    same(after[:24], patched(before[:24], 16, word.pack(snap_len)), "the file's header")
