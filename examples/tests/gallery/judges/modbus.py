"""Modbus RTU, judged by the framer of pymodbus, on bytes alone."""

from collections.abc import Iterator

from changes import change, no_edit
from pymodbus.framer import FramerRTU
from pymodbus.pdu import DecodePDU, ExceptionResponse, ModbusPDU
from pymodbus.pdu import bit_message as bits
from pymodbus.pdu import register_message as words

from . import Damaged, Sample, VerdictError, flipped, same

check_edit = no_edit


def framed(message: ModbusPDU) -> bytes:
    message.dev_id = 17
    return FramerRTU(DecodePDU(is_server=False)).buildFrame(message)


def coils(frame: bytes) -> tuple[int, int, list[bool]]:
    used, request = FramerRTU(DecodePDU(is_server=True)).handleFrame(frame, 0, 0)
    if request is None or used != len(frame):
        raise VerdictError("pymodbus refuses the frame")
    return request.dev_id, request.address, list(request.bits)


def pattern(count: int) -> list[bool]:
    return [index % 3 == 0 for index in range(count)]


def samples() -> Iterator[Sample]:
    before, after = change("modbus")
    device, start, values = coils(before)
    same(coils(after), (device, start, values + [True] * 7), "the changed request")
    yield Sample("changed", after, texts=())
    messages = [
        bits.ReadCoilsRequest(address=19, count=37),
        bits.ReadDiscreteInputsRequest(address=196, count=22),
        words.ReadHoldingRegistersRequest(address=107, count=3),
        words.ReadInputRegistersRequest(address=8, count=1),
        bits.WriteSingleCoilRequest(address=172, bits=[True]),
        words.WriteSingleRegisterRequest(address=1, registers=[3]),
        *(bits.WriteMultipleCoilsRequest(address=19, bits=pattern(n)) for n in (1, 8, 9, 1968)),
        words.WriteMultipleRegistersRequest(address=1, registers=list(range(123))),
        bits.ReadCoilsResponse(bits=pattern(2000)),
        bits.ReadDiscreteInputsResponse(bits=pattern(9)),
        words.ReadHoldingRegistersResponse(registers=list(range(125))),
        words.ReadInputRegistersResponse(registers=[10]),
        bits.WriteMultipleCoilsResponse(address=19, count=10),
        words.WriteMultipleRegistersResponse(address=1, count=2),
        ExceptionResponse(3, 2),
    ]
    for message in messages:
        yield Sample(type(message).__name__, framed(message), texts=())


def damaged() -> Iterator[Damaged]:
    read = framed(words.ReadHoldingRegistersResponse(registers=[1, 2, 3]))
    yield Damaged(flipped(read, 4), "crc")
    yield Damaged(b"\xff" + read[1:], "device")
    write = framed(bits.WriteMultipleCoilsRequest(address=19, bits=pattern(10)))
    yield Damaged(flipped(write, 6), "coils.size")
