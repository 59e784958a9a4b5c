//! Generic, borrowing, recursive, packed and empty declarations.

use std::{borrow::Cow, collections::BTreeMap, fmt::Debug, marker::PhantomData};

use binform::{BinRead, BinWrite, ErrorKind::*, Leb128, U24, checksum::Sum8, transform::Zlib};
use binform_tests::{both, fills, formats, reads, unreadable, writes};

/// A type with none of binform's traits.
#[derive(Clone, Debug, Default, PartialEq)]
struct Foreign;

#[test]
fn bounds_are_inferred_for_every_way_of_ending_a_list() {
    formats! {
        struct Lists<A, B, C, D, E, F, P> {
            #[len_prefix(P)] a: Vec<A>,
            #[count(1)] b: Box<[B]>,
            #[size_prefix(P)] c: Vec<C>,
            #[size(2, pad = 0)] d: D,
            #[until(|_| true)] e: Vec<E>,
            #[rest] f: Vec<F>,
            prefix: PhantomData<P>,
        }
    }
    let lists = Lists {
        a: vec![1u8],
        b: [2u8].into(),
        c: vec![3u16],
        d: 4u8,
        e: vec![5u8],
        f: vec![true],
        prefix: PhantomData::<Leb128>,
    };
    both(&lists, &[1, 1, 2, 2, 3, 0, 4, 0, 5, 1]);
}

#[test]
fn a_parameter_may_be_the_string_or_list_itself() {
    formats! {
        struct Prefixed<T>(#[len_prefix(u8)] T);
        struct Sized<T>(#[size_prefix(u8)] T);
        struct Latin<T>(#[nul_terminated] #[encoding(latin1)] T);
    }
    both(&Prefixed("ab"), b"\x02ab");
    both(&Prefixed(vec![1u16]), &[1, 1, 0]);
    both(&Sized(String::from("ab")), b"\x02ab");
    both(&Sized(1u16), &[2, 1, 0]);
    both(&Latin(String::from("é")), &[0xE9, 0]);
}

#[test]
fn bounds_are_inferred_for_optional_and_skipped_fields() {
    formats! {
        #[version(u8, min = 1, current = 2)]
        struct Sparse<A, B, C, D, E, M> {
            flag: bool,
            #[when(flag)] a: Option<A>,
            #[presence_prefix(bool)] b: Option<Box<B>>,
            #[since(2)] c: C,
            #[skip] d: D,
            #[rest] e: Option<E>,
            marker: PhantomData<M>,
        }
    }
    let (b, marker) = (Some(Box::new(2u8)), PhantomData::<Foreign>);
    let sparse = Sparse { flag: true, a: Some(1u8), b, c: 3u8, d: Foreign, e: Some(4u8), marker };
    both(&sparse, &[2, 1, 1, 1, 2, 3, 4]);
}

#[test]
fn bounds_are_inferred_for_fields_that_describe_others() {
    formats! {
        struct Indexed<N, O, T> {
            #[auto] count: N,
            #[auto] offset: O,
            #[at(offset)] #[count(count)] items: Vec<T>,
        }
    }
    let indexed = |count: u8, offset: u16| Indexed { count, offset, items: vec![7u8] };
    fills(&indexed(0, 0), &[1, 3, 0, 7], &indexed(1, 3));
}

#[test]
fn a_generic_auto_size_may_vary_in_width() {
    formats! { struct Framed<N> { #[auto] size: N, pad: u8, #[size(size)] body: Vec<u8> } }
    let body = vec![7; 128];
    let framed = Framed { size: Leb128::MIN, pad: 1, body: body.clone() };
    writes(&framed, &[&[0x80, 1, 1], &body[..]].concat());
}

#[test]
fn bounds_are_inferred_for_a_generic_padding_length() {
    formats! { struct Spaced<N> { gap: N, #[pad_before(gap)] last: u8 } }
    both(&Spaced { gap: 1u8, last: 2 }, &[1, 0, 2]);
}

#[test]
fn bounds_are_inferred_for_bits_wire_maps_and_transforms() {
    formats! {
        struct Nibbles<A, B>(#[bits(4)] A, #[bits(4)] B);
        struct Narrowed<T>(#[wire(U24)] T);
        struct Table<K, V>(#[len_prefix(u8)] BTreeMap<K, V>);
        struct Named<V>(#[len_prefix(u8)] #[each(key(nul_terminated))] BTreeMap<String, V>);
        struct Packed<T>(#[rest] #[transform(None::<Zlib>)] T);
    }
    both(&Nibbles(1u8, -1i8), &[0x1F]);
    both(&Narrowed(1usize), &[1, 0, 0]);
    both(&Table([(1u8, true)].into()), &[1, 1, 1]);
    both(&Named([("a".into(), 2u8)].into()), b"\x01a\0\x02");
    both(&Packed(1u16), &[1, 0]);
}

#[test]
fn enums_may_be_generic_in_their_fields() {
    formats! {
        #[tag_type(u8)] enum Either<L, R> { #[tag(0)] Left(L), #[tag(1)] Right { value: R } }
        struct Apart<L> { #[auto] kind: u8, #[tag_from(kind)] body: Either<L, u8> }
        struct Chunk<B> { #[auto] kind: u8, #[size_prefix(u8)] #[tag_from(kind)] body: B }
    }
    let right = Either::<u16, u8>::Right { value: 5 };
    both(&right, &[1, 5]);
    both(&Apart { kind: 1, body: right.clone() }, &[1, 5]);
    fills(&Chunk { kind: 0, body: right.clone() }, &[1, 1, 5], &Chunk { kind: 1, body: right });
}

#[test]
fn arguments_reach_a_generic_type() {
    formats! {
        #[params(n: u8)] struct Row<T>(#[count(n)] Vec<T>);
        struct Grid<T> { n: u8, #[count(n)] #[args(n)] rows: Vec<Row<T>> }
    }
    both(&Grid { n: 1, rows: vec![Row(vec![2u16])] }, &[1, 2, 0]);
}

#[test]
fn bounds_are_inferred_through_arguments() {
    formats! {
        #[params(n: u8)] struct Name<T>(#[size(n)] T);
        struct Named<T>(u8, #[args(n = _0)] Name<T>);
        struct Any<T>(#[args(n = 1)] Box<Name<T>>);
    }
    both(&Named(1, Name(String::from("a"))), b"\x01a");
    both(&Any(Box::new(Name("a"))), b"a");
}

#[test]
fn a_generic_checksum_field_takes_stated_bounds() {
    formats! {
        #[binform(bound(S: Clone + TryFrom<u8> + TryInto<u8>))]
        struct Summed<T, S> { body: T, #[checksum(Sum8, body)] sum: S }
    }
    fills(&Summed { body: 0x0102u16, sum: 0u8 }, &[2, 1, 3], &Summed { body: 0x0102, sum: 3 });
}

#[test]
fn const_parameters_serve_in_types_and_expressions() {
    formats! {
        #[magic(ID)]
        struct Block<const N: usize, const ID: u8 = 7> {
            #[each(wire(u8))] numbers: [u32; N],
            #[size(N * 2, pad = b' ')] #[align_after(N)] name: String,
        }
    }
    both(&Block::<2> { numbers: [1, 2], name: "a".into() }, b"\x07\x01\x02a   \0");
}

#[test]
fn borrowed_fields_point_into_the_input() {
    formats! {
        struct Parts<'a, 'b: 'a> {
            #[nul_terminated] text: &'a str,
            #[count(2)] bytes: &'b [u8],
            #[len_prefix(u8)] cow: Cow<'a, str>,
            id: &'a [u8; 1],
            #[rest] blob: Cow<'b, [u8]>,
        }
        struct Named<'de>(Parts<'de, 'de>);
    }
    let input = b"a\0\x01\x02\x01bIc";
    let (cow, blob) = ("b".into(), b"c"[..].into());
    both(&Named(Parts { text: "a", bytes: &[1, 2], cow, id: b"I", blob }), input);

    let Named(parts) = Named::from_bytes(input).unwrap();
    let starts =
        [parts.text.as_ptr(), parts.bytes.as_ptr(), parts.cow.as_ptr(), parts.blob.as_ptr()];
    assert_eq!(starts, [0, 2, 5, 7].map(|start| input[start..].as_ptr()));
}

#[test]
fn where_clauses_defaults_and_associated_types_are_kept() {
    trait Class {
        type Word: Clone + Debug + PartialEq;
    }
    impl Class for Foreign {
        type Word = u16;
    }
    formats! {
        struct Header<C = Foreign, T: Copy = u8> where C: Class {
            entry: C::Word,
            #[len_prefix(u8)] words: Vec<<C as Class>::Word>,
            last: T,
        }
    }
    let header: Header = Header { entry: 1, words: vec![2], last: 3 };
    both(&header, &[1, 0, 1, 2, 0, 3]);
}

#[test]
fn a_type_may_contain_itself() {
    formats! {
        struct Tree<T> { value: T, #[len_prefix(u8)] children: Vec<Tree<T>> }
        struct Chain<T>(T, #[presence_prefix(bool)] Option<Box<Self>>);
        #[tag_type(u8)]
        enum Term<'a, T> {
            #[tag(0)] Name(#[nul_terminated] &'a str, T),
            #[tag(1)] Apply(Box<Self>, Box<Term<'a, T>>),
        }
    }
    let leaf = Tree { value: 2u8, children: vec![] };
    both(&Tree { value: 1, children: vec![leaf] }, &[1, 1, 2, 0]);
    both(&Chain(1u8, Some(Box::new(Chain(2, None)))), &[1, 1, 2, 0]);
    let name = |name| Box::new(Term::Name(name, ()));
    both(&Term::Apply(name("f"), name("x")), b"\x01\0f\0\0x\0");
}

#[test]
fn types_may_contain_each_other() {
    formats! {
        struct Folder { #[size_prefix(u8)] entries: Vec<Entry> }
        #[tag_type(u8)] enum Entry { #[tag(0)] File(u8), #[tag(1)] Folder(Folder) }
    }
    let inner = Folder { entries: vec![Entry::File(7)] };
    both(&Folder { entries: vec![Entry::Folder(inner)] }, &[4, 1, 2, 0, 7]);
}

#[test]
fn stated_bounds_let_generic_types_contain_each_other() {
    formats! {
        #[binform(bound(T: BinRead<'de> + BinWrite))]
        struct Even<T>(T, #[presence_prefix(bool)] Option<Box<Odd<T>>>);
        #[binform(bound(T: BinRead<'de>, T: BinWrite))]
        struct Odd<T>(#[presence_prefix(bool)] Option<Box<Even<T>>>);
    }
    both(&Even(5u8, Some(Box::new(Odd(None)))), &[5, 1, 0]);
}

#[test]
fn a_stated_bound_adds_to_the_inferred_ones() {
    formats! {
        #[binform(bound(T: Default + PartialEq))]
        struct Ended<T>(#[terminator(T::default())] Vec<T>, #[check(_1 != T::default())] T);
    }
    both(&Ended(vec![1u8], 2), &[1, 0, 2]);
}

#[test]
fn packed_structs_are_never_borrowed_unaligned() {
    formats! {
        #[derive(Copy)] #[repr(C, packed)] #[endian(big)] #[check(wide > 0)]
        struct Packed {
            #[auto] flag: bool,
            wide: u32,
            #[bits(4)] high: u16,
            #[bits(4)] low: u16,
            #[when(flag)] extra: Option<u16>,
            #[checksum(Sum8, wide..=low)] sum: u16,
        }
    }
    let packed = |flag, sum| Packed { flag, wide: 1, high: 2, low: 3, extra: Some(4), sum };
    fills(&packed(false, 0), &[1, 0, 0, 0, 1, 0x23, 0, 4, 0, 0x24], &packed(true, 0x24));
}

#[test]
fn empty_declarations_take_no_bytes() {
    formats! {
        struct Unit;
        struct Braces {}
        struct Parentheses();
        #[tag_type(u8)] enum Never {}
        #[untagged] enum Nothing {}
    }
    both(&(Unit, Braces {}, Parentheses()), &[]);
    unreadable::<Never>(&[1], UnknownTag, "Never at byte 0x0: no variant of Never has the tag 1");
    unreadable::<Nothing>(&[], UnknownTag, "Nothing at byte 0x0: the enum has no variants");
}

#[test]
fn either_derive_works_alone() {
    #[derive(BinRead, Debug, PartialEq)]
    #[untagged]
    enum Input {
        Text(#[auto] u8, #[count(_0)] String),
        Empty,
    }
    #[derive(BinWrite)]
    #[untagged]
    enum Output<'a> {
        Text(#[auto] u8, #[count(_0)] &'a str),
        Numbers(#[len_prefix(u8)] &'a [u16], &'a u8),
    }
    reads(b"\x01a", &Input::Text(1, "a".into()));
    reads(b"", &Input::Empty);
    writes(&Output::Text(0, "a"), b"\x01a");
    writes(&Output::Numbers(&[2], &3), &[1, 2, 0, 3]);
}

#[test]
fn a_writer_may_borrow_owned_strings_lists_and_options() {
    #[derive(BinWrite)]
    struct View<'a> {
        #[nul_terminated]
        name: &'a String,
        #[len_prefix(u8)]
        #[each(len_prefix(u8))]
        rows: &'a [Vec<u8>],
        #[size_prefix(u8)]
        ids: &'a Vec<u16>,
    }
    writes(
        &View { name: &"a".into(), rows: &[vec![7]], ids: &vec![8] },
        b"a\0\x01\x01\x07\x02\x08\0",
    );
}

#[test]
fn a_type_needs_no_other_trait_and_may_have_a_destructor() {
    #[derive(BinRead, BinWrite)]
    struct Item(#[nul_terminated] String);
    #[derive(BinRead, BinWrite)]
    struct Bare {
        #[auto]
        n: u8,
        #[count(n)]
        items: Vec<Item>,
        #[when(n > 0)]
        last: Option<Item>,
    }
    impl Drop for Bare {
        fn drop(&mut self) {
            self.items.clear();
        }
    }
    writes(&Bare::from_bytes(b"\x01a\0b\0").unwrap(), b"\x01a\0b\0");
}
