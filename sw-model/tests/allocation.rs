//! Sizes and grants are resolved with no allocation.

#[path = "../benches/model/inputs.rs"]
mod inputs;

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::hint::black_box;

use pusch_model::{GrantKind, RepetitionType, Resolver, tbs};

thread_local! {
    static ALLOCATIONS: Cell<usize> = const { Cell::new(0) };
}

struct Counting;

// SAFETY: each call goes to the system's allocator unchanged.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        ALLOCATIONS.set(ALLOCATIONS.get() + 1);
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        unsafe { System.dealloc(pointer, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Counting = Counting;

fn allocations(work: impl FnOnce()) -> usize {
    let before = ALLOCATIONS.get();
    work();
    ALLOCATIONS.get() - before
}

#[test]
fn a_size_allocates_nothing() {
    let sizes = inputs::draw(inputs::tbs_input);
    assert_eq!(
        allocations(|| sizes.iter().for_each(|input| _ = black_box(tbs(input)))),
        0
    );
}

#[test]
fn a_grant_allocates_nothing_once_the_buffers_have_grown() {
    let mut grants = inputs::draw(inputs::grant);
    grants.truncate(4096);
    grants
        .iter_mut()
        .step_by(5)
        .for_each(|grant| grant.kind = GrantKind::Dci0_0);
    grants
        .iter_mut()
        .step_by(3)
        .for_each(|grant| grant.kind = GrantKind::Dci0_2);
    grants
        .iter_mut()
        .step_by(7)
        .for_each(|refused| refused.tdra = 63);
    let (first, rest) = grants.split_at(2048);
    let types = [RepetitionType::A, RepetitionType::B];
    for (repetition_type, has_receiver) in types
        .into_iter()
        .flat_map(|own| [(own, false), (own, true)])
    {
        let (cell, ues) = inputs::network(repetition_type);
        let mut resolver = Resolver::new(&cell, &ues).unwrap();
        if has_receiver {
            resolver = resolver.with_receiver().unwrap();
        }
        let mut resolve = |grants: &[_]| {
            allocations(|| {
                grants
                    .iter()
                    .for_each(|grant| _ = black_box(resolver.resolve(grant)))
            })
        };
        assert!(resolve(first) > 0, "the count must see the buffers grow");
        assert_eq!(resolve(rest), 0);
    }
}
