//! Many targets that have to find new places.

use binform::{BinRead, BinWrite, Layout};
use binform_tests::formats;

#[test]
fn many_stale_offsets_find_their_first_match() {
    formats! {
        #[params(pool: &[u8])]
        struct Symbol { #[auto] at: u32, #[at(at, from = pool)] #[nul_terminated] name: String }
        struct Table {
            #[len_prefix(u32)] pool: Vec<u8>,
            #[len_prefix(u32)] #[each(args(pool = &pool))] symbols: Vec<Symbol>,
            #[len_prefix(u32)] #[each(at_prefix(u32, back), nul_terminated)] again: Vec<String>,
        }
    }
    // Each is ten bytes with its terminator, and they are asked for out of order.
    const LEN: u32 = 3000;
    let name = |number: u32| format!("name{number:05}");
    let order = (0..LEN).map(|number| number * 1237 % LEN);
    let pool: Vec<u8> = (0..LEN).flat_map(|number| (name(number) + "\0").into_bytes()).collect();
    let offsets =
        |base: u32| order.clone().map(move |number| base + number * 10).map(u32::to_le_bytes);
    let mut expected = [&(LEN * 10).to_le_bytes()[..], &pool].concat();
    expected.extend(
        [0, 4]
            .into_iter()
            .flat_map(|base| [LEN.to_le_bytes()].into_iter().chain(offsets(base)))
            .flatten(),
    );
    let symbols = order.clone().map(|number| Symbol { at: 1, name: name(number) }).collect();
    let table = Table { pool, symbols, again: order.clone().map(name).collect() };
    assert!(table.to_bytes().unwrap() == expected);
}

#[test]
fn layouts_that_align_inside_each_other_take_any_edit() {
    formats! {
        #[derive(Default)]
        struct Tree {
            #[layout] layout: Layout,
            #[align_before(8)] #[len_prefix(u8)] text: Vec<u8>,
            #[len_prefix(u8)] #[each(at_prefix(u32))] apart: Vec<Tree>,
            #[len_prefix(u8)] within: Vec<Tree>,
            #[at_prefix(u32)] #[align_after(4)] padded: u8,
            #[at_prefix(u32)] plain: u8,
        }
    }
    /// Gives each node a new text, and adds nodes to those that have none, down to `depth`.
    fn edit(tree: &mut Tree, random: &mut fastrand::Rng, depth: u8) {
        tree.text = vec![1; random.usize(..9)];
        for list in [&mut tree.apart, &mut tree.within].into_iter().filter(|_| depth > 0) {
            list.resize_with(list.len().max(random.usize(..3)), Tree::default);
            list.iter_mut().for_each(|inner| edit(inner, random, depth - 1));
        }
    }
    for seed in 0..40 {
        let (mut tree, mut random) = (Tree::default(), fastrand::Rng::with_seed(seed));
        for _ in 0..2 {
            edit(&mut tree, &mut random, 3);
            let bytes = tree.to_bytes().unwrap();
            let read = Tree::from_bytes(&bytes).unwrap();
            assert!(read == tree && read.to_bytes().unwrap() == bytes, "seed {seed}");
            tree = read;
        }
    }
}
