//! Random expressions, each built twice: as the tree that `#[hdl_gen]` would give, and as a closure
//! over rust-hdl's own operators, which is what its simulator runs.

use std::rc::Rc;

use fastrand::Rng;
use rust_hdl_core::ast::{
    Verilog, VerilogExpression as Tree, VerilogOp as Op, VerilogOpUnary as Unary, VerilogStatement,
};

use super::lockstep::assert_agrees;
use crate::prelude::*;
use rust_hdl_core::prelude::bit_cast;

/// Wider than 32 bits, where rust-hdl changes its representation.
const WIDE: usize = 40;
const SOURCES: usize = 3;
type Sources = [Bits<WIDE>; SOURCES];

struct Term<T> {
    tree: Tree,
    run: Rc<dyn Fn(&Sources) -> T>,
}

impl<T: 'static> Term<T> {
    fn new(tree: Tree, run: impl Fn(&Sources) -> T + 'static) -> Self {
        Self {
            tree,
            run: Rc::new(run),
        }
    }

    fn map<R: 'static>(
        self,
        tree: impl FnOnce(Box<Tree>) -> Tree,
        run: impl Fn(T) -> R + 'static,
    ) -> Term<R> {
        Term::new(tree(Box::new(self.tree)), move |sources| {
            run((self.run)(sources))
        })
    }

    fn join<U: 'static, R: 'static>(
        self,
        other: Term<U>,
        tree: impl FnOnce(Box<Tree>, Box<Tree>) -> Tree,
        run: fn(T, U) -> R,
    ) -> Term<R> {
        let tree = tree(Box::new(self.tree), Box::new(other.tree));
        Term::new(tree, move |sources| {
            run((self.run)(sources), (other.run)(sources))
        })
    }

    fn op<U: 'static, R: 'static>(self, op: Op, other: Term<U>, run: fn(T, U) -> R) -> Term<R> {
        self.join(other, |left, right| Tree::Binary(left, op, right), run)
    }
}

/// Calls a generic function at one of the widths under test.
macro_rules! at_random_width {
    ($rng:ident, $function:ident $(::<$known:ident>)?, $depth:expr) => {
        match $rng.u8(0..6) {
            0 => $function::<$($known,)? 1>($rng, $depth),
            1 => $function::<$($known,)? 3>($rng, $depth),
            2 => $function::<$($known,)? 8>($rng, $depth),
            3 => $function::<$($known,)? 14>($rng, $depth),
            4 => $function::<$($known,)? 32>($rng, $depth),
            _ => $function::<$($known,)? WIDE>($rng, $depth),
        }
    };
}

/// A number of `width` bits, often at an end of its range.
fn draw(rng: &mut Rng, width: usize) -> u64 {
    let value = match rng.u8(0..8) {
        0 => 0,
        1 => u64::MAX,
        2 => 1 << rng.usize(0..width),
        _ => rng.u64(..),
    };
    value & ((1 << width) - 1)
}

fn integer(value: u64) -> Term<u64> {
    Term::new(Tree::Literal(value.into()), move |_| value)
}

fn leaf<const N: usize>(rng: &mut Rng) -> Term<Bits<N>> {
    if rng.u8(0..8) == 0 {
        return integer(draw(rng, N)).map(|tree| Tree::Cast(tree, N), bits);
    }
    let index = rng.usize(0..SOURCES);
    let source = Term::new(Tree::Signal(format!("source[{index}]")), move |all| {
        all[index]
    });
    source.join(
        integer(rng.u64(0..9)),
        |a, low| Tree::Slice(a, N, low),
        |a, low| a.get_bits(low as usize),
    )
}

fn number<const N: usize>(rng: &mut Rng, depth: u8) -> Term<Bits<N>> {
    let Some(depth) = depth.checked_sub(1) else {
        return leaf(rng);
    };
    let a = number::<N>(rng, depth);
    match rng.u8(0..20) {
        0 => a.op(Op::Add, number::<N>(rng, depth), |a, b| a + b),
        1 => a.op(Op::Sub, number::<N>(rng, depth), |a, b| a - b),
        2 => a.op(Op::BitAnd, number::<N>(rng, depth), |a, b| a & b),
        3 => a.op(Op::BitOr, number::<N>(rng, depth), |a, b| a | b),
        4 => a.op(Op::BitXor, number::<N>(rng, depth), |a, b| a ^ b),
        5 => a.op(Op::Add, integer(draw(rng, N)), |a, b| a + b),
        6 => integer(draw(rng, N)).op(Op::Sub, a, |a, b| a - b),
        7 => a.op(Op::Add, flag(rng, depth), |a, b| a + b),
        8 => a.op(Op::Shl, number::<3>(rng, depth), |a, b| a << b),
        9 => a.op(Op::Shr, number::<3>(rng, depth), |a, b| a >> b),
        10 => a.op(Op::Shl, integer(rng.u64(0..=N as u64)), |a, b| a << b),
        11 => a.op(Op::Shr, integer(rng.u64(0..=N as u64)), |a, b| a >> b),
        12 => a.map(|a| Tree::Unary(Unary::Not, a), |a| !a),
        13 => {
            let bit = rng.usize(0..N);
            let at = Box::new(Tree::Literal(bit.into()));
            let flag = flag(rng, depth).map(|tree| *tree, move |flag| (bit, flag));
            a.join(
                flag,
                |a, flag| Tree::IndexReplace(a, at, flag),
                |a, (bit, flag)| a.replace_bit(bit, flag),
            )
        }
        14 => flag(rng, depth).map(|flag| Tree::Cast(flag, N), bits_from),
        15 => {
            let a = number::<14>(rng, depth).map(|a| Tree::Cast(a, 14), bits_mul::<22, 14>);
            let product = a.op(Op::Mul, number::<8>(rng, depth), |a, b| a * b);
            product.map(|product| Tree::Cast(product, N), bit_cast)
        }
        16 => {
            let (a, low) = (number::<14>(rng, depth), number::<3>(rng, depth));
            a.join(
                low,
                |a, low| Tree::Slice(a, N, low),
                |a, low| a.get_bits(low.index()),
            )
        }
        _ => at_random_width!(rng, slice::<N>, depth),
    }
}

fn slice<const N: usize, const M: usize>(rng: &mut Rng, depth: u8) -> Term<Bits<N>> {
    let low = integer(if rng.bool() { 0 } else { rng.u64(0..=M as u64) });
    number::<M>(rng, depth).join(
        low,
        |a, low| Tree::Slice(a, N, low),
        |a, low| a.get_bits(low as usize),
    )
}

fn flag(rng: &mut Rng, depth: u8) -> Term<bool> {
    let deeper = depth.saturating_sub(1);
    match rng.u8(0..8) {
        0 if depth > 0 => flag(rng, deeper).op(Op::LogicalAnd, flag(rng, deeper), |a, b| a && b),
        1 if depth > 0 => flag(rng, deeper).op(Op::LogicalOr, flag(rng, deeper), |a, b| a || b),
        2 if depth > 0 => flag(rng, deeper).map(|a| Tree::Unary(Unary::Not, a), |a| !a),
        3 => number::<8>(rng, deeper).join(number::<3>(rng, deeper), Tree::Index, |a, at| {
            a.get_bit(at.index())
        }),
        _ => at_random_width!(rng, test, deeper),
    }
}

fn test<const N: usize>(rng: &mut Rng, depth: u8) -> Term<bool> {
    let (a, b) = (number::<N>(rng, depth), number::<N>(rng, depth));
    match rng.u8(0..11) {
        0 => a.op(Op::Eq, b, |a, b| a == b),
        1 => a.op(Op::Ne, b, |a, b| a != b),
        2 => a.op(Op::Lt, b, |a, b| a < b),
        3 => a.op(Op::Le, b, |a, b| a <= b),
        4 => a.op(Op::Gt, b, |a, b| a > b),
        5 => a.op(Op::Ge, b, |a, b| a >= b),
        6 => a.op(Op::Ge, integer(draw(rng, N)), |a, b| a >= b),
        7 => integer(draw(rng, N)).op(Op::Lt, a, |a, b| a < b),
        8 => a.map(|a| Tree::Unary(Unary::All, a), |a| a.all()),
        9 => a.map(|a| Tree::Unary(Unary::Any, a), |a| a.any()),
        _ => a.map(|a| Tree::Unary(Unary::Xor, a), |a| a.xor()),
    }
}

#[derive(LogicBlock)]
struct Expressions {
    source: [Signal<In, Bits<WIDE>>; SOURCES],
    result: Vec<Signal<Out, Bits<WIDE>>>,
    _terms: Vec<Term<Bits<WIDE>>>,
}

impl Logic for Expressions {
    fn update(&mut self) {
        let sources = self.source.each_ref().map(|source| source.val());
        for (result, term) in self.result.iter_mut().zip(&self._terms) {
            result.next = (term.run)(&sources);
        }
    }

    fn hdl(&self) -> Verilog {
        let mut code = vec![VerilogStatement::Comment(
            "module expressions: random".to_owned(),
        )];
        for (index, term) in self._terms.iter().enumerate() {
            let target = Tree::Signal(format!("result[{index}]$next"));
            code.push(VerilogStatement::Assignment(target, term.tree.clone()));
        }
        Verilog::Combinatorial(code)
    }
}

fn widened<const N: usize>(rng: &mut Rng, depth: u8) -> Term<Bits<WIDE>> {
    number::<N>(rng, depth).map(|term| Tree::Cast(term, WIDE), bit_cast)
}

#[test]
#[ignore = "needs Verilator and Icarus"]
fn random_expressions_mean_the_same_in_verilog() {
    let rng = &mut Rng::with_seed(1);
    let terms: Vec<_> = (0..600_u32)
        .map(|index| at_random_width!(rng, widened, 1 + (index % 4) as u8))
        .collect();
    let block = Expressions {
        source: Default::default(),
        result: terms.iter().map(|_| Signal::default()).collect(),
        _terms: terms,
    };
    assert_agrees(block, (0, 40), |block, _| {
        block
            .source
            .iter_mut()
            .for_each(|source| source.next = draw(rng, WIDE).into());
    });
}
