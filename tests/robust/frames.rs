//! `FrameCodec`, over a loopback socket and piece by piece.

use std::{fmt::Debug, sync::Mutex};

use binform::{
    BinRead, BinWrite, Endian, ErrorKind, FrameCodec, Limit, Limits, Vlq, checksum::Crc32,
    transform::Zlib,
};
use binform_tests::{fails, formats};
use bytes::BytesMut;
use futures_util::{FutureExt, SinkExt, StreamExt};
use tokio::{
    io::AsyncWriteExt,
    net::{TcpListener, TcpStream, UdpSocket},
};
use tokio_util::{
    codec::{Decoder, Encoder, Framed, FramedRead},
    udp::UdpFramed,
};

use crate::{heap, leaf::Leaf};

formats! {
    #[tag_type(u8)]
    enum Message {
        #[tag(0)] Ping,
        #[tag(1)] Say(#[nul_terminated] String),
        #[tag(2)] Data { #[size_prefix(Vlq)] words: Vec<u16>, #[checksum(Crc32, words)] crc: u32 },
        #[tag(3)] Batch(#[len_prefix(u32)] Vec<Message>),
    }
    struct Blob(#[len_prefix(u32)] Vec<u8>);
}

fn messages() -> Vec<Message> {
    let data = Message::Data { words: vec![1, 2, 3], crc: 0 }.to_bytes().unwrap();
    let data = Message::from_bytes(&data).unwrap();
    let say = Message::Say("héllo".into());
    vec![say.clone(), Message::Ping, data.clone(), Message::Batch(vec![data, say]), Message::Ping]
}

async fn socket_pair() -> (TcpStream, TcpStream) {
    let listener = TcpListener::bind("127.0.0.1:0").await.unwrap();
    let client = TcpStream::connect(listener.local_addr().unwrap()).await.unwrap();
    client.set_nodelay(true).unwrap();
    (client, listener.accept().await.unwrap().0)
}

#[tokio::test]
async fn frames_may_be_split_at_every_byte() {
    let frames: Vec<_> = messages().iter().map(|message| message.to_bytes().unwrap()).collect();
    let bytes = frames.concat();
    for split in 0..=bytes.len() {
        let (mut client, server) = socket_pair().await;
        let mut server = FramedRead::new(server, FrameCodec::<Message>::new());
        let (mut received, mut decoded_len) = (Vec::new(), 0);
        client.write_all(&bytes[..split]).await.unwrap();
        // The codec sees all of the first piece before the second is sent.
        while decoded_len + server.read_buffer().len() < split {
            server.get_ref().readable().await.unwrap();
            while let Some(frame) = server.next().now_or_never() {
                decoded_len += frames[received.len()].len();
                received.push(frame.unwrap().unwrap());
            }
            tokio::task::yield_now().await;
        }
        let next_len = frames.get(received.len()).map_or(usize::MAX, Vec::len);
        assert!(split - decoded_len < next_len, "a whole frame waits at {split}");
        client.write_all(&bytes[split..]).await.unwrap();
        drop(client);
        received.extend(server.map(Result::unwrap).collect::<Vec<_>>().await);
        assert_eq!(received, messages(), "split at {split}");
    }
}

#[tokio::test]
async fn both_ends_can_talk_and_a_cut_frame_is_an_error() {
    let (client, server) = socket_pair().await;
    let framed =
        |socket| Framed::new(socket, FrameCodec::<Message>::new().with_endian(Endian::Big));
    let (mut client, mut server) = (framed(client), framed(server));
    for message in messages() {
        client.send(message.clone()).await.unwrap();
        let request = server.next().await.unwrap().unwrap();
        server.send(request).await.unwrap();
        let reply = client.next().await.unwrap().unwrap();
        assert_eq!(reply.to_bytes().unwrap(), message.to_bytes().unwrap());
    }
    client.into_inner().write_all(b"\x03\0\0\0\x02\0\x01cut").await.unwrap();
    fails(
        server.next().await.unwrap(),
        ErrorKind::UnexpectedEnd,
        "Message.Batch.0[1].Say.0 at byte 0x7: the input ends before the terminator",
    );
    assert!(server.next().await.is_none());
}

#[test]
fn the_maximum_frame_size_holds_in_both_directions() {
    let too_large = ErrorKind::Limit(Limit::FrameSize);
    let line = "Blob at byte 0x0: frame size exceeds the limit of 10 bytes; \
                raise it with `FrameCodec::with_max_frame_size`";
    let codec = || FrameCodec::<Blob>::new().with_max_frame_size(10);
    let mut buffer = BytesMut::new();
    fails(codec().encode(Blob(vec![1; 7]), &mut buffer), too_large, line);
    codec().encode(Blob(vec![1; 6]), &mut buffer).unwrap();
    assert_eq!(codec().decode(&mut buffer).unwrap(), Some(Blob(vec![1; 6])));
    assert!(buffer.is_empty());

    let whole = Blob(vec![1; 7]).to_bytes().unwrap();
    fails(codec().decode(&mut whole[..].into()), too_large, line);
    fails(codec().decode(&mut whole[..4].into()), too_large, line);

    let mut unending = FrameCodec::<Message>::new().with_max_frame_size(10);
    assert_eq!(unending.decode(&mut [1; 9][..].into()).unwrap(), None);
    assert_eq!(unending.decode(&mut [1; 10][..].into()).unwrap_err().kind(), too_large);
}

#[test]
fn a_declared_length_buys_no_memory() {
    let mut buffer = BytesMut::from(&8_000_000u32.to_le_bytes()[..]);
    let (frame, usage) = heap::measure(|| FrameCodec::<Blob>::new().decode(&mut buffer));
    assert!(frame.unwrap().is_none() && usage.peak < 4096, "{usage:?}");
}

#[test]
fn limits_apply_to_each_frame() {
    let mut codec = FrameCodec::<Message>::default().with_limits(Limits::new().depth(1));
    let deep = Message::Batch(vec![Message::Batch(vec![])]);
    let decoded = codec.decode(&mut deep.to_bytes().unwrap()[..].into()).map(drop);
    for result in [decoded, codec.encode(deep, &mut BytesMut::new())] {
        assert_eq!(result.unwrap_err().kind(), ErrorKind::Limit(Limit::Depth));
    }
}

#[test]
fn a_frame_of_no_bytes_is_an_error() {
    let result = FrameCodec::<()>::new().decode(&mut [1][..].into());
    assert_eq!(result.unwrap_err().kind(), ErrorKind::InvalidValue);
}

/// Many suspended parses make the next one wait longer for its stack.
static CROWD: Mutex<()> = Mutex::new(());

type Counted = Leaf<12>;

formats! {
    struct Name(Counted, #[nul_terminated] String);
    struct Windowed(#[size_prefix(u32)] Vec<Name>);
    struct Listed(#[len_prefix(u32)] Vec<Name>);
    struct Terminated(#[terminator(Leaf(0))] Vec<Counted>);
    struct Entry { #[auto] at: u32, #[at(at)] name: Name }
    struct Indexed(#[len_prefix(u32)] Vec<Entry>);
    #[untagged]
    enum Guess { Marked(Listed, #[magic(b"!")] ()), Plain(Listed, #[magic(b"?")] ()) }
}

/// How many leaves are read when two frames of `value` arrive seven bytes at a time.
fn leaves_read<T>(value: &T) -> usize
where
    T: for<'de> BinRead<'de> + BinWrite + Debug + PartialEq + Send + 'static,
{
    let bytes = value.to_bytes().unwrap();
    let (mut codec, mut buffer) = (FrameCodec::<T>::new(), BytesMut::new());
    let feed = |piece: &[u8]| {
        buffer.extend_from_slice(piece);
        codec.decode(&mut buffer).unwrap()
    };
    let (frames, calls) =
        Counted::count(|| Vec::from_iter(bytes.repeat(2).chunks(7).filter_map(feed)));
    assert!(frames == [(); 2].map(|()| T::from_bytes(&bytes).unwrap()) && buffer.is_empty());
    calls / 2
}

#[test]
fn a_large_frame_in_small_pieces_costs_linear_work() {
    const ITEMS: usize = 5000;
    let _alone = CROWD.lock();
    let names = vec![Name(Leaf(1), "a name here".into()); ITEMS];
    assert!(leaves_read(&Windowed(names.clone())) <= ITEMS + 2);

    // Starting over for each piece would read more than a million leaves in each of these.
    let entries = names.iter().map(|name| Entry { at: 0, name: name.clone() }).collect();
    let reads = [
        leaves_read(&Listed(names.clone())),
        leaves_read(&Terminated(vec![Leaf(1); ITEMS * 4])),
        leaves_read(&Indexed(entries)),
        leaves_read(&Guess::Plain(Listed(names), ())),
    ];
    assert!(reads.iter().all(|&reads| reads < 320_000), "{reads:?}");
}

#[test]
fn a_long_frame_that_is_cut_or_corrupt_is_reported() {
    let bytes = Message::Batch(vec![Message::Say("some words".into()); 2000]).to_bytes().unwrap();
    for (last, kind) in [(&b""[..], ErrorKind::UnexpectedEnd), (b"\xFF\0", ErrorKind::InvalidText)]
    {
        let (mut codec, mut buffer) = (FrameCodec::<Message>::new(), BytesMut::new());
        for piece in bytes[..bytes.len() - 1].chunks(16) {
            buffer.extend_from_slice(piece);
            assert_eq!(codec.decode(&mut buffer).unwrap(), None);
        }
        buffer.extend_from_slice(last);
        let error = codec.decode_eof(&mut buffer).unwrap_err();
        assert_eq!((error.kind(), error.offset()), (kind, bytes.len() as u64 - 11));
    }
}

#[test]
fn thousands_of_slow_peers_share_a_few_threads() {
    static THREADS: Mutex<Vec<std::thread::ThreadId>> = Mutex::new(vec![]);
    fn note_thread() -> bool {
        let (mut seen, id) = (THREADS.lock().unwrap(), std::thread::current().id());
        if !seen.contains(&id) {
            seen.push(id);
        }
        true
    }
    formats! {
        struct Line(#[count(20_000)] Vec<u8>, #[check(note_thread())] #[nul_terminated] String);
    }
    let _alone = CROWD.lock();
    let line = Line(vec![7; 20_000], "sent a byte at a time, and slowly".into());
    let bytes = line.to_bytes().unwrap();
    let peer = |_| (FrameCodec::<Line>::new(), BytesMut::from(&bytes[..20_000]));
    let mut peers = Vec::from_iter((0..2000).map(peer));
    for &byte in &bytes[20_000..] {
        // Some hang up half-way.
        peers.truncate(peers.len() - 1);
        for (codec, buffer) in &mut peers {
            buffer.extend_from_slice(&[byte]);
            assert!(codec.decode(buffer).unwrap().as_ref() == (byte == 0).then_some(&line));
        }
    }
    assert!(THREADS.lock().unwrap().len() <= 5);
}

#[test]
fn a_compressed_field_is_not_inflated_for_every_piece() {
    formats! {
        struct Packed(
            #[size_prefix(u16)] #[transform(Zlib)] (Leaf<13>, [u64; 40]),
            #[size_prefix(u16)] #[transform(Zlib)] Vec<u8>,
            #[nul_terminated] String,
        );
    }
    let value = Packed((Leaf(1), [0; 40]), vec![0; 300_000], "a".repeat(300));
    let (mut codec, mut buffer) = (FrameCodec::<Packed>::new(), BytesMut::new());
    let bytes = value.to_bytes().unwrap();
    let feed = |byte: &u8| {
        buffer.extend_from_slice(&[*byte]);
        codec.decode(&mut buffer).unwrap()
    };
    let (frames, calls) = Leaf::<13>::count(|| Vec::from_iter(bytes.iter().filter_map(feed)));
    assert!(frames == [value] && calls <= 5, "{calls}");
}

#[tokio::test]
async fn a_bad_datagram_does_not_block_the_next() {
    let bind = async || UdpSocket::bind("127.0.0.1:0").await.unwrap();
    let (client, server) = (bind().await, bind().await);
    client.connect(server.local_addr().unwrap()).await.unwrap();
    let mut server = UdpFramed::new(server, FrameCodec::<Message>::new());
    for (bad, kind) in
        [(&b"\x09\0"[..], ErrorKind::UnknownTag), (b"\x01cut", ErrorKind::UnexpectedEnd)]
    {
        client.send(bad).await.unwrap();
        client.send(b"\x01ok\0").await.unwrap();
        assert_eq!(server.next().await.unwrap().unwrap_err().kind(), kind);
        assert_eq!(server.next().await.unwrap().unwrap().0, Message::Say("ok".into()));
    }
}

#[tokio::test]
async fn no_frame_follows_one_that_would_take_it() {
    formats! { struct Tail(#[rest] String); }
    let tail = |text: &str| Tail(text.into());
    for is_flushed in [false, true] {
        let (client, server) = socket_pair().await;
        let mut client = Framed::new(client, FrameCodec::new());
        client.feed(tail("one")).await.unwrap();
        if is_flushed {
            client.flush().await.unwrap();
        }
        assert_eq!(client.send(tail("two")).await.unwrap_err().kind(), ErrorKind::Inconsistent);
        client.close().await.unwrap();
        let server = FramedRead::new(server, FrameCodec::<Tail>::new());
        assert_eq!(server.map(Result::unwrap).collect::<Vec<_>>().await, [tail("one")]);
    }

    let socket = UdpSocket::bind("127.0.0.1:0").await.unwrap();
    let address = socket.local_addr().unwrap();
    let mut socket = UdpFramed::new(socket, FrameCodec::<Tail>::new());
    for text in ["one", "two"] {
        socket.send((tail(text), address)).await.unwrap();
        assert_eq!(socket.next().await.unwrap().unwrap().0, tail(text));
    }
}
