//! A step that fails in a closure is an error, and nothing unwinds to make it one.

#![deny(warnings)]

use std::{cell::Cell, cmp::Ordering, ops::ControlFlow};

use binform::{BinRead, ErrorKind::Arithmetic};
use binform_tests::{both, formats, reads, unreadable, unwritable};

/// It has no default.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Bare(u8);

const T: [Bare; 2] = [Bare(5), Bare(6)];
static NAMES: [String; 2] = [String::new(), String::new()];

thread_local!(static UNWOUND: Cell<bool> = const { Cell::new(false) });

/// Notices if the expression that it is in unwinds.
struct Witness;

impl Drop for Witness {
    fn drop(&mut self) {
        UNWOUND.set(UNWOUND.get() | std::thread::panicking());
    }
}

/// Each expression of `k` gives its value for 1, and for 2 fails at that step.
macro_rules! cases {
    ($k:ident; $($expression:expr => $value:expr, $step:literal;)*) => {$({
        #[derive(BinRead, Debug)]
        struct Probe {
            #[wire(u8)] $k: usize,
            #[skip({ let _witness = Witness; let value = $expression; format!("{value:?}") })]
            value: String,
        }
        let (probe, text) = (Probe::from_bytes(&[1]).unwrap(), stringify!($expression));
        assert_eq!((probe.$k, probe.value), (1, format!("{:?}", $value)), "{text}");
        let line = concat!("Probe.value at byte 0x1: `", $step, "` has no index 2; the length is 2");
        unreadable::<Probe>(&[2], Arithmetic, line);
        assert!(!UNWOUND.get(), "{text}");
    })*};
}

#[test]
fn the_methods_of_an_iterator_stop() {
    cases! { k;
        (0..=k).map(|i| &T[i]).next_back() => Some(T[1]), "T[i]";
        (0..k + 1).map(|i| T[i]).enumerate().rev().last() => Some((0, T[0])), "T[i]";
        (0..=k).map(|i| T[i].0.into()).all(|n: u32| n > 4) => true, "T[i]";
        (0..=k).map(|i| -> Bare { T[i] }).max().unwrap() => T[1], "T[i]";
        (0..=k).flat_map(|i| T[i].0..7).count() => 3, "T[i]";
        [k].iter().flat_map(|&n| (0..=n).map(|i| T[i])).max() => Some(T[1]), "T[i]";
        (0..9).zip((0..=k).map(|i| T[i])).last() => Some((1, T[1])), "T[i]";
        (0..=k).fold(Bare(0), |most, i| most.max(T[i])) => T[1], "T[i]";
        (0..=k).rfold(Bare(0), |_, i| T[i]) => T[0], "T[i]";
        [&T[0], &T[1]].into_iter().reduce(|_, _| &T[k]) => Some(T[1]), "T[k]";
        (0..=k).try_fold(0, |_, i| Ok::<_, Bare>(T[i].0)) => Ok::<_, ()>(6), "T[i]";
        (k..3).try_for_each(|i| ControlFlow::Break(T[i])) => ControlFlow::<_>::Break(T[1]), "T[i]";
        { let mut all = k..4; (all.try_for_each(|i| Err(T[i])), all.next()) }
            => (Err::<(), _>(T[1]), Some(2)), "T[i]";
        { let all = 0..=k; all.map(|i| T[i]).min() } => Some(T[0]), "T[i]";
        (0..=k).max_by_key(|&i| T[i]) => Some(1), "T[i]";
        (0..=k).min_by_key(|&i| &T[i]) => Some(0), "T[i]";
        (0..=k).max_by(|&a, &b| T[a].cmp(&T[b])) => Some(1), "T[b]";
        (0..=k).is_sorted_by_key(|i| T[i]) => true, "T[i]";
    }
}

#[test]
#[allow(clippy::needless_return, reason = "a body that never ends must not be warned of")]
fn so_do_they_whatever_becomes_of_the_result() {
    cases! { k;
        [k].first().map(|&i| T[i]).ok_or(0) => Ok::<_, u8>(T[1]), "T[i]";
        Box::new([k].first().map(|&i| T[i])) => Some(T[1]), "T[i]";
        u16::from_le_bytes([0, k].map(|i| T[i].0)) => 0x0605, "T[i]";
        (k..=k).map(|i| T[i]).le([T[1]]) => true, "T[i]";
        Vec::from_iter((k..=k).map(|i| T[i])) => [T[1]], "T[i]";
        (k..=k).map(|i| T[i]).collect::<Vec<_>>().remove(0) => T[1], "T[i]";
        [k, 0].map(|n| (n..=n).map(|i| T[i]).collect::<Vec<_>>().remove(0)) => [T[1], T[0]], "T[i]";
        [0, k].iter().map(|&i| T[i].0).zip([1, 2]).next_back() => Some((6, 2)), "T[i]";
        { let mut all = vec![k, k]; all.dedup_by_key(|i| T[*i]); all } => [1], "T[*i]";
        [k].iter().any(|&i| -> bool { T[i].0 > 5 }) => true, "T[i]";
        [k].iter().any(|&i| { return T[i].0 > 5; }) => true, "T[i]";
    }
}

#[test]
fn so_does_a_search_of_endless_items() {
    cases! { k;
        (k..).map(|i| T[i].0).position(|n| n == 6) => Some(0), "T[i]";
        (k..).find(|&i| T[i].0 == 6) => Some(1), "T[i]";
        (k..).any(|i| T[i].0 == 6) => true, "T[i]";
        (k..).filter(|&i| T[i].0 == 6).map(|i| i * 2).next() => Some(2), "T[i]";
        (k..).find_map(|i| T[i].0.checked_sub(6)) => Some(0), "T[i]";
        (k..).filter_map(|i| T[i].0.checked_sub(6)).next() => Some(0), "T[i]";
    }
}

#[test]
fn so_do_those_of_options_results_arrays_and_slices() {
    cases! { k;
        Some(k).map(|i| T[i]) => Some(T[1]), "T[i]";
        [Some(k)].iter().map(|n| n.map(|i| T[i])).next() => Some(Some(T[1])), "T[i]";
        Some(k).map_or(&T[0], |i| &T[i]) => T[1], "T[i]";
        Some(k).map_or("?", |i| &NAMES[i]).len() => 0, "NAMES[i]";
        Some(k).map_or_else(|| T[0], |i| T[i]) => T[1], "T[i]";
        None.map_or_else(|| T[k], Bare) => T[1], "T[k]";
        Some(k).map_or_else(Vec::new, |i| vec![T[i]]) => [T[1]], "T[i]";
        None.unwrap_or_else(|| T[k]) => T[1], "T[k]";
        None::<u8>.ok_or_else(|| T[k]) => Err::<u8, _>(T[1]), "T[k]";
        (k > 0).then(|| T[k]) => Some(T[1]), "T[k]";
        u8::try_from(k).map(|_| T[k]) => Ok::<_, ()>(T[1]), "T[k]";
        Ok(k).and_then(|i| Err::<u8, _>(T[i])) => Err::<u8, _>(T[1]), "T[i]";
        Err(k).or_else(|i| Ok::<_, u8>(T[i])) => Ok::<_, u8>(T[1]), "T[i]";
        Err::<u8, _>(k).map_err(|i| T[i]) => Err::<u8, _>(T[1]), "T[i]";
        k.cmp(&k.min(9)).then_with(|| T[k].cmp(&T[0])) => Ordering::Greater, "T[k]";
        [0, k, 0].split(|&i| T[i].0 == 6).count() => 2, "T[i]";
        { let mut all = [k, 0]; all.sort_unstable_by_key(|&i| &T[i]); all } => [0, 1], "T[i]";
        Err(k).unwrap_or_else(|i| T[i]) => T[1], "T[i]";
        Ok(k).map_or_else(Bare, |i| T[i]) => T[1], "T[i]";
        [0, k].map(|i| T[i]) => T, "T[i]";
        [0, k].map(|i| T[i])[1] => T[1], "T[i]";
        [k].binary_search_by(|&i| T[i].cmp(&T[1])) => Ok::<_, ()>(0), "T[i]";
        [0, k].binary_search_by_key(&T[1], |&i| T[i]) => Ok::<_, ()>(1), "T[i]";
        { let mut all = [k, 0]; all.sort_by_key(|&i| T[i]); all } => [0, 1], "T[i]";
    }
}

#[test]
fn so_does_a_sort_by_an_order() {
    cases! { k;
        { let mut all = [k, 0]; all.sort_by(|&a, &b| T[a | b].cmp(&T[b]).then(a.cmp(&b))); all }
            => [0, 1], "T[a | b]";
        { let mut all = vec![9, k, 0]; all[1..].sort_unstable_by(|&a, &b| (T[a | b], a).cmp(&(T[1], b))); all }
            => [9, 0, 1], "T[a | b]";
        { let mut rows = [[0, k]]; rows.iter_mut().for_each(|row| row.sort_by(|a, b| (b, T[k]).cmp(&(a, T[1])))); rows }
            => [[1, 0]], "T[k]";
    }
}

#[test]
fn that_sort_is_stable_and_ends_wherever_the_order_fails() {
    formats! {
        struct Sorted(
            #[rest] Vec<u8>,
            #[skip({
                let mut all: Vec<_> = _0.iter().map(|&byte| usize::from(byte)).zip(0..).collect();
                all.sort_by(|a, b| [3, 1, 2, 1, 0][a.0].cmp(&[3, 1, 2, 1, 0][b.0]));
                all
            })]
            Vec<(usize, u32)>,
        );
    }
    for len in 2..150 {
        let mut bytes: Vec<u8> = (0..len).map(|at| ((at * at + len) % 67 % 5) as u8).collect();
        let mut all: Vec<_> = bytes.iter().map(|&byte| usize::from(byte)).zip(0..).collect();
        all.sort_by_key(|own| [3, 1, 2, 1, 0][own.0]);
        assert_eq!(Sorted::from_bytes(&bytes).unwrap().1, all);
        bytes[len * 2 / 3] = 5;
        assert_eq!(Sorted::from_bytes(&bytes).unwrap_err().kind(), Arithmetic);
    }
}

#[test]
fn a_closure_may_still_return_early() {
    cases! { k;
        (0..=k).map(|i| Some(T[i].0.checked_sub(6)?)).collect::<Vec<_>>() => [None, Some(0)], "T[i]";
        (0..=k).map(|i| { if i == 0 { return Bare(0); } T[i] }).collect::<Vec<_>>()
            => [Bare(0), T[1]], "T[i]";
        Some(k).map(|i| -> Result<Bare, i64> { Ok(Bare(Err(T[i].0)?)) })
            => Some(Err::<u8, _>(6)), "T[i]";
    }
}

#[test]
fn the_condition_of_a_list_stops_on_reading_and_writing() {
    formats! {
        struct List(#[until(|&k| [k].iter().map(|&i| &[1, 0][usize::from(i)]).any(|n| *n == 0))] Vec<u8>);
        struct Sized { t: [u8; 2], #[presence_prefix(bool)] k: Option<u8>,
            #[count(*k.map_or(&0, |k| &t[usize::from(k)]))] data: Vec<u8> }
    }
    both(&List(vec![0, 1]), &[0, 1]);
    assert_eq!(List::from_bytes(&[0, 2]).unwrap_err().kind(), Arithmetic);
    assert_eq!(binform::BinWrite::to_bytes(&List(vec![2, 1])).unwrap_err().kind(), Arithmetic);
    both(&Sized { t: [0, 1], k: Some(1), data: vec![7] }, &[0, 1, 1, 1, 7]);
    let line = "Sized.data at byte 0x4: `t[usize::from(k)]` has no index 2; the length is 2";
    unreadable::<Sized>(&[0, 1, 1, 2], Arithmetic, line);
    unwritable(&Sized { t: [0, 1], k: Some(2), data: vec![] }, Arithmetic, line);
}

#[test]
fn methods_of_those_names_on_other_types_are_left_alone() {
    impl Own {
        fn map(&self, f: impl Fn(usize) -> Bare) -> u8 {
            f(self.0.into()).0
        }

        fn fold<'a>(&'a self, f: impl Fn(&'a Self) -> &'a str) -> &'a str {
            f(self)
        }

        fn sort_by(&self, f: impl Fn(usize, usize) -> Ordering) -> bool {
            f(self.0.into(), 0).is_gt()
        }

        fn then(self, f: impl Fn(usize) -> Ordering) -> bool {
            f(self.0.into()).is_eq()
        }
    }
    fn keep(items: impl Iterator<Item = Bare> + 'static) -> Vec<Bare> {
        items.collect()
    }
    formats! {
        struct Own(u8);
        struct All {
            own: Own,
            #[skip(own.map(|i| T[i]))] mapped: u8,
            #[skip(own.clone().fold(|own| &NAMES[usize::from(own.0)]).len())] folded: usize,
            #[skip(own.clone().then(|i| T[i].cmp(&T[1])))] is_last: bool,
            #[skip(own.sort_by(|a, b| T[a].cmp(&T[b])) && own.clone().sort_by(|a, b| T[a].cmp(&T[b])))] is_later: bool,
            #[skip(keep((0..own.0).map(|i| T[usize::from(i)])))] kept: Vec<Bare>,
        }
    }
    reads(
        &[1],
        &All { own: Own(1), mapped: 6, folded: 0, is_last: true, is_later: true, kept: vec![T[0]] },
    );
    let line = "All.mapped at byte 0x1: `T[i]` has no index 2; the length is 2";
    unreadable::<All>(&[2], Arithmetic, line);
}
