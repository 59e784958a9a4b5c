//! No input makes an expression panic, and the checks leave valid Rust valid.

#![deny(warnings)]

use std::{
    collections::{BTreeMap, HashMap},
    ops::{Deref, Index},
};

use binform::{BinRead, BinWrite, ErrorKind, ErrorKind::Arithmetic, checksum::Internet};
use binform_tests::{both, formats, reads, unreadable, unwritable, writes};

#[track_caller]
fn refused<'de, T: BinRead<'de> + std::fmt::Debug>(bytes: &'de [u8]) {
    assert_eq!(T::from_bytes(bytes).unwrap_err().kind(), Arithmetic);
}

#[test]
fn an_index_out_of_range_is_an_error() {
    formats! {
        struct Sized { k: u8, #[count([1, 2, 4][k as usize])] data: Vec<u8> }
        struct First { #[len_prefix(u8)] t: Vec<u8>, #[when(t[0] == 1)] more: Option<u8> }
    }
    both(&Sized { k: 1, data: vec![7, 8] }, &[1, 7, 8]);
    let line = "Sized.data at byte 0x1: `[1, 2, 4][k as usize]` has no index 3; the length is 3";
    unreadable::<Sized>(&[3], Arithmetic, line);
    unwritable(&Sized { k: 3, data: vec![] }, Arithmetic, line);
    both(&First { t: vec![1], more: Some(9) }, &[1, 1, 9]);
    let line = "First.more at byte 0x1: `t[0]` has no index 0; the length is 0";
    unreadable::<First>(&[0], Arithmetic, line);
    unwritable(&First { t: vec![], more: None }, Arithmetic, line);
}

/// For each condition on `k`, a value that passes and one that would panic.
macro_rules! conditions {
    ($($condition:expr, $good:literal, $bad:literal;)*) => {$({
        #[derive(BinRead, Debug)]
        #[allow(dead_code)]
        struct Probe {
            #[skip(vec![vec![5, 6], vec![]])] rows: Vec<Vec<u8>>,
            #[skip("aé".into())] text: String,
            #[skip([(1, 7)].into())] tree: BTreeMap<u8, u8>,
            #[skip([("1".into(), 7)].into())] hash: HashMap<String, u8>,
            #[check($condition)] k: u8,
        }
        assert_eq!(Probe::from_bytes(&[$good]).unwrap().k, $good);
        refused::<Probe>(&[$bad]);
    })*};
}

#[test]
fn every_kind_of_step_is_checked() {
    conditions! {
        rows[k as usize][1] == 6, 0, 1;
        rows[0][k as usize..] == [6], 1, 3;
        &text[..k as usize] == "a", 1, 2;
        text.as_bytes()[usize::from(k)] == b'a', 0, 3;
        tree[&k] == 7, 1, 2;
        hash[&k.to_string()] == 7, 1, 2;
        matches!(rows[0][k as usize], 5 | 6), 0, 2;
        format!("{}{x}", k - 1, x = rows[0][0]) == "05", 1, 0;
        k.pow(2) == 4, 2, 16;
        6_u8.div_ceil(k) == 2 && k.ilog2() == 1, 3, 0;
        k.next_multiple_of(4) == 4, 3, 253;
        k.next_power_of_two() == 128, 128, 129;
        (k as i8).abs() == 1, 0xFF, 0x80;
        [k as i8].iter().all(|x| x.abs() == 1 && -x == 1), 0xFF, 0x80;
        rows[0].iter().all(|x| x + k > 5), 1, 250;
        rows[0].iter().map(|x| Some(x << k)).next() == Some(Some(10)), 1, 8;
        (0..2).map(|i| rows[k as usize][i]).max() == Some(6), 0, 1;
        rows.iter().any(|row| row.iter().any(|x| x / k == 5)), 1, 0;
        { let mut sum = 0; for x in &rows[0] { sum += x; } sum += k; sum == 12 }, 1, 250;
        { let mut seen = [false; 2]; seen[k as usize] = true; seen[1] }, 1, 2;
    }
}

#[test]
fn so_is_one_on_a_list_that_is_changed() {
    conditions! {
        { let mut all = rows[0].clone(); all[k as usize] = 1; all == [5, 1] }, 1, 2;
        { let mut all = [0; 2]; all[k as usize..].fill(1); all == [0, 1] }, 1, 3;
        { let mut all = rows.clone(); all[k as usize].push(1); all[1] == [1] }, 1, 2;
        { let mut all = rows.clone(); all[0][k as usize] += 1; all[0] == [5, 7] }, 1, 2;
        { let mut all = rows.clone(); all[0][1..][0] *= k; all[0][1] == 12 }, 2, 43;
        { let mut all = vec![(0, 4)]; all[k as usize].1 |= 1; all[0].1 == 5 }, 0, 1;
        { let mut all = vec![1, 2]; (all[0], all[k as usize]) = (all[1], all[0]); all == [2, 1] }, 1, 2;
        { let mut all = vec![1_u8]; *all.last_mut().unwrap() += k; all == [3] }, 2, 255;
        { let mut all = rows.clone(); all.first_mut().unwrap()[k as usize] = 0; all[0] == [5, 0] }, 1, 2;
        { let mut all = vec![1]; let one = &mut all[k as usize]; *one = 2; all == [2] }, 0, 1;
        { let mut all = vec![Some(1)]; if let Some(ref mut n) = all[k as usize] { *n = 2 } all[0] == Some(2) }, 0, 1;
        { let mut all = vec![Some(1), None]; all.reverse(); all[k as usize].unwrap() == 1 }, 1, 0;
        { let mut all = rows.clone(); all.pop(); all[0][1..].split_at(k.into()).0 == [6] }, 1, 2;
        { let mut n = 0; n += k; text.as_bytes().split_at(n as usize).0 == b"a" }, 1, 4;
        { let mut next = 0..; rows[next.next().unwrap()][k as usize] == 6 && next.start == 1 }, 1, 2;
        [0].iter().all(|_| { let mut all = vec![0]; all[k as usize] = 1; all == [1] }), 0, 1;
    }
}

#[test]
fn so_is_one_on_a_temporary_which_lives_as_long_as_it_did() {
    conditions! {
        { let tail = &text.to_uppercase()[k as usize..]; tail == "É" }, 1, 2;
        { let pair = (&k.to_le_bytes()[k as usize..], 0); pair.0 == [] as [u8; 0] }, 1, 2;
        { let tail = &mut rows.concat()[k as usize..]; tail.fill(1); tail == [1] }, 1, 3;
        { let mut all = [1, 2]; let tail = all.split_at_mut(1).1[k as usize..].iter_mut(); tail.count() == 1 }, 0, 2;
        { let part = k as usize..; rows[0][part].windows(1).count() == 1 }, 1, 3;
        { let part = k as usize..; rows[part][0].is_empty() }, 1, 3;
        { let all = 0..k; text.as_bytes().split_at(all.count()).0 == b"a" }, 1, 4;
        text.as_bytes()[1..].chunks(k.into()).count() == 2, 1, 0;
        Some(&(0, text.clone())).unwrap().1.split_at(k.into()).0 == "a", 1, 2;
        { let all: &'static [u8] = &[0, u8::MAX][k as usize..]; all == [255] }, 1, 3;
        { let all = ['a']; (0..=k as usize).all(|i| all[i].clamp('b', 'c') == 'b') }, 0, 1;
        { #[cfg(false)] let _ = rows.concat()[0]; rows.concat()[k as usize] == 6 }, 1, 2;
        vec![k + 1; usize::from(k - 1)] == [3], 2, 0;
        { let mut all = [k]; for one in &mut all { *one = one.pow(2) } all == [4] }, 2, 16;
        std::cell::RefCell::new(vec![1]).borrow().chunks(k.into()).count() == 1, 1, 0;
    }
}

#[test]
fn a_packed_struct_may_be_changed() {
    #[derive(Clone, Copy)]
    #[repr(C, packed)]
    struct Packed(u8, u16, [u16; 2]);
    const PACKED: Packed = Packed(0, 0xFFFE, [1, 2]);
    conditions! {
        { let mut own = PACKED; own.1 += u16::from(k); ({ own.1 }) == 0xFFFF }, 1, 2;
        { let mut own = PACKED; own.2[k as usize] = 5; own.2[0] += 1; ({ own.2 }) == [2, 5] }, 1, 2;
        { let item = [PACKED].first().unwrap().2[k as usize]; item == 2 }, 1, 2;
    }
}

#[test]
fn an_index_in_an_arm_is_checked() {
    const SIZES: [u8; 2] = [0, 1];
    formats! { struct Arm(u8, #[count(match _0 { 9 => 0, n => SIZES[n as usize] })] Vec<u8>); }
    both(&Arm(1, vec![7]), &[1, 7]);
    refused::<Arm>(&[2]);
}

#[test]
fn the_condition_of_a_list_is_checked() {
    formats! {
        struct Block { x: u8, #[len_prefix(u8)] data: Vec<u8> }
        struct Sum(#[until(|b| b.x + 1 == 2)] Vec<Block>);
        struct Head(u8, #[until(|b: &Block| b.data[0] == _0)] Vec<Block>);
        struct Valid(u8, #[while_valid(|_| [true][_0 as usize])] Vec<bool>, u8);
    }
    both(&Sum(vec![Block { x: 1, data: vec![] }]), &[1, 0]);
    let line = "Sum.0 at byte 0x0: `|b| b.x + 1 == 2` overflows or divides by zero";
    unreadable::<Sum>(&[255, 0, 1, 0], Arithmetic, line);
    both(&Head(7, vec![Block { x: 1, data: vec![7] }]), &[7, 1, 1, 7]);
    refused::<Head>(&[7, 1, 0]);
    let empty = Head(7, vec![Block { x: 1, data: vec![] }]);
    assert_eq!(empty.to_bytes().unwrap_err().kind(), Arithmetic);
    assert_eq!(Valid::from_bytes(&[0, 1, 2]).unwrap(), Valid(0, vec![true], 2));
    refused::<Valid>(&[1, 1, 2]);
}

#[test]
fn other_indexing_and_closures_are_left_as_they_are() {
    /// Wraps around, although the list that it dereferences to does not.
    #[derive(BinRead, BinWrite, Clone, Debug, PartialEq)]
    struct Ring(#[count(2)] Vec<u8>);
    impl Deref for Ring {
        type Target = Vec<u8>;
        fn deref(&self) -> &Vec<u8> {
            &self.0
        }
    }
    impl Index<usize> for Ring {
        type Output = u8;
        fn index(&self, index: usize) -> &u8 {
            &self.0[index % 2]
        }
    }
    struct Last;
    impl Index<Last> for Vec<u8> {
        type Output = u8;
        fn index(&self, _: Last) -> &u8 {
            self.last().unwrap_or(&0)
        }
    }
    fn apply(function: fn(u8) -> u8, value: u8) -> u8 {
        function(value)
    }
    const MAGICS: [[u8; 1]; 2] = [*b"A", *b"B"];
    formats! {
        #[derive(Copy)] #[repr(C, packed)] struct Packed { sizes: [u16; 2], delta: i16 }
        #[magic(MAGICS[1])]
        struct Mixed {
            ring: Ring,
            packed: Packed,
            #[check(ring[5] == 4 && ring.0[Last] == 4 && apply(|x| x + 1, k) == 2)]
            #[check(packed.sizes[usize::from(k)] == 6 && packed.delta.abs() == 1)]
            #[check((f32::from(k) - 2.0).abs() == 1.0)]
            k: u8,
        }
    }
    let packed = Packed { sizes: [5, 6], delta: -1 };
    both(&Mixed { ring: Ring(vec![3, 4]), packed, k: 1 }, b"B\x03\x04\x05\0\x06\0\xFF\xFF\x01");
}

#[test]
fn the_internet_checksum_has_two_zeros() {
    formats! { #[endian(big)] struct Packet(u16, #[checksum(Internet, _0)] u16); }
    reads(&[0xFF; 4], &Packet(0xFFFF, 0xFFFF));
    both(&Packet(0xFFFF, 0), &[0xFF, 0xFF, 0, 0]);
    writes(&Packet(0xFFFF, 0xFFFF), &[0xFF, 0xFF, 0, 0]);
    for wrong in [[0; 4], [0, 1, 0xFF, 0xFF]] {
        assert_eq!(Packet::from_bytes(&wrong).unwrap_err().kind(), ErrorKind::BadChecksum);
    }
}

#[test]
fn a_magic_before_bit_fields_is_whole_bytes() {
    const MARK: &[u8; 1] = b"M";
    formats! {
        struct Bytes(#[magic(MARK)] #[bits(8)] u8);
        struct Wide(#[magic(0xCAFE_u16)] #[bits(8)] u8);
    }
    both(&(Bytes(1), Wide(2)), b"M\x01\xFE\xCA\x02");
}
