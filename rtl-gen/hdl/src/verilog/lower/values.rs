//! Gives each expression the width that Rust's types gave it.

use rust_hdl_core::ast::{VerilogExpression, VerilogLiteral, VerilogOp, VerilogOpUnary};

use super::{Lowering, Result};
use crate::verilog::error::Problem;
use crate::verilog::expression::{Binary, Expression, Node, Unary};
use crate::verilog::types::parse_literal;

/// The width of rust-hdl's integer literals.
const INTEGER_WIDTH: usize = 64;

#[derive(Debug, PartialEq, Eq)]
pub(super) enum Value {
    /// A literal or a loop index, which takes the width of what it meets.
    Integer(i128),
    Sized(Expression),
}

impl Value {
    pub fn literal(literal: &VerilogLiteral) -> Result<Self> {
        let refusal = Problem::Unsupported("a literal above `i32::MAX` without `_u64`");
        let (width, value) = parse_literal(literal).ok_or(refusal.clone())?;
        if width == 1 {
            return Ok(Self::Sized(Expression::number(value, 1)));
        }
        value.try_into().map(Self::Integer).map_err(|_| refusal)
    }

    /// The value where exactly `width` bits are needed.
    pub fn fit(self, width: usize) -> Result<Expression> {
        match self {
            Self::Integer(value) => match u128::try_from(value) {
                Ok(number) if self.width() <= width => Ok(Expression::number(number, width)),
                _ => Err(Problem::Overflow { value, width }),
            },
            Self::Sized(value) if value.width == width => Ok(value),
            Self::Sized(value) => Err(Problem::Width {
                found: value.width,
                wanted: width,
            }),
        }
    }

    /// The value where nothing sets its width.
    pub fn sized(self) -> Result<Expression> {
        match self {
            Self::Integer(_) => self.fit(INTEGER_WIDTH),
            Self::Sized(value) => Ok(value),
        }
    }

    /// The value as a bit position, if it is constant.
    pub fn position(&self) -> Option<usize> {
        match self {
            Self::Integer(value) => (*value).try_into().ok(),
            Self::Sized(value) => value.constant()?.try_into().ok(),
        }
    }

    /// The fewest bits that hold it.
    fn width(&self) -> usize {
        match self {
            Self::Integer(value) => (i128::BITS - value.leading_zeros()) as usize,
            Self::Sized(value) => value.width,
        }
    }
}

impl Lowering<'_> {
    pub(super) fn value(&self, source: &VerilogExpression) -> Result<Value> {
        use VerilogExpression as Source;
        let sized = |source| self.value(source)?.sized();
        Ok(Value::Sized(match source {
            Source::Paren(inner) => return self.value(inner),
            Source::Literal(literal) => return Value::literal(literal),
            Source::Signal(name) => return self.name(name),
            Source::Binary(left, operator, right) => {
                return binary(self.value(left)?, operator_of(operator), self.value(right)?);
            }
            Source::Unary(operator, inner) => return unary(operator, self.value(inner)?),
            Source::Cast(inner, width) => sized(inner)?.resize(*width),
            Source::Slice(inner, width, low) => self.select(sized(inner)?, sized(low)?, *width),
            Source::Index(inner, index) => self.select(sized(inner)?, sized(index)?, 1),
            Source::IndexReplace(inner, index, flag) => {
                replace_bit(sized(inner)?, &sized(index)?, self.value(flag)?.fit(1)?)
            }
            Source::Signed(_) | Source::Unsigned(_) => {
                return Err(Problem::Unsupported("signed arithmetic"));
            }
        }))
    }

    /// `width` bits of a value, from a position that may be a signal.
    fn select(&self, value: Expression, low: Expression, width: usize) -> Expression {
        match value.node {
            // `x[i]` is clean only where the index spans the net exactly.
            Node::Part(part)
                if width == 1
                    && low.constant().is_none()
                    && part == self.nets.whole(part.net)
                    && 1_usize.checked_shl(low.width as u32) == Some(part.width) =>
            {
                Expression {
                    width,
                    node: Node::Pick(part, Box::new(low)),
                }
            }
            _ => value.binary(Binary::ShiftRight, low).resize(width),
        }
    }
}

fn replace_bit(value: Expression, index: &Expression, flag: Expression) -> Expression {
    let width = value.width;
    let in_place = |bit: Expression| bit.resize(width).binary(Binary::ShiftLeft, index.clone());
    let others = in_place(Expression::number(1_u8, 1)).unary(Unary::Not);
    value
        .binary(Binary::And, others)
        .binary(Binary::Or, in_place(flag))
}

fn unary(operator: &VerilogOpUnary, operand: Value) -> Result<Value> {
    // `!3` has the width of a type that the syntax tree does not show.
    let Value::Sized(operand) = operand else {
        return Err(Problem::Unsupported(
            "an operator on a bare number (write `bits::<N>(..)`)",
        ));
    };
    Ok(Value::Sized(operand.unary(match operator {
        VerilogOpUnary::Not => Unary::Not,
        VerilogOpUnary::All => Unary::All,
        VerilogOpUnary::Any => Unary::Any,
        VerilogOpUnary::Xor => Unary::Parity,
        VerilogOpUnary::Neg => return Err(Problem::Unsupported("signed arithmetic")),
    })))
}

fn binary(left: Value, operator: Binary, right: Value) -> Result<Value> {
    let (left, right) = match (left, right) {
        (Value::Integer(left), Value::Integer(right)) => return integers(left, operator, right),
        (left, right) if operator.is_shift() => (left.sized()?, right.sized()?),
        // Numbers compare alike at any width, and `.index()` lets unlike widths meet.
        (left, right) if operator.is_comparison() => {
            let width = left.width().max(right.width());
            (left.sized()?.resize(width), right.sized()?.resize(width))
        }
        (Value::Sized(left), Value::Sized(right)) if operator == Binary::Multiply => {
            let width = left.width + right.width;
            (left.resize(width), right.resize(width))
        }
        _ if operator == Binary::Multiply => {
            return Err(Problem::Unsupported("a product with a bare number"));
        }
        // `Bits + bool`.
        (Value::Sized(left), Value::Sized(flag)) if operator == Binary::Add && flag.width == 1 => {
            let width = left.width;
            (left, flag.resize(width))
        }
        (Value::Sized(left), right) => {
            let width = left.width;
            (left, right.fit(width)?)
        }
        (left, Value::Sized(right)) => (left.fit(right.width)?, right),
    };
    Ok(Value::Sized(left.binary(operator, right)))
}

/// Arithmetic on literals and loop indexes, which Rust does in its own integers.
fn integers(left: i128, operator: Binary, right: i128) -> Result<Value> {
    let [left, right] = [left, right].map(|value| Value::Integer(value).fit(INTEGER_WIDTH));
    let result = left?.binary(operator, right?);
    match result.constant().map(i128::try_from) {
        Some(Ok(value)) if !operator.is_comparison() => Ok(Value::Integer(value)),
        _ => Ok(Value::Sized(result)),
    }
}

fn operator_of(operator: &VerilogOp) -> Binary {
    match operator {
        VerilogOp::Add => Binary::Add,
        VerilogOp::Sub => Binary::Subtract,
        VerilogOp::Mul => Binary::Multiply,
        VerilogOp::LogicalAnd | VerilogOp::BitAnd => Binary::And,
        VerilogOp::LogicalOr | VerilogOp::BitOr => Binary::Or,
        VerilogOp::BitXor => Binary::Xor,
        VerilogOp::Shl => Binary::ShiftLeft,
        VerilogOp::Shr => Binary::ShiftRight,
        VerilogOp::Eq => Binary::Equal,
        VerilogOp::Ne => Binary::NotEqual,
        VerilogOp::Lt => Binary::Less,
        VerilogOp::Le => Binary::LessOrEqual,
        VerilogOp::Gt => Binary::Greater,
        VerilogOp::Ge => Binary::GreaterOrEqual,
    }
}
