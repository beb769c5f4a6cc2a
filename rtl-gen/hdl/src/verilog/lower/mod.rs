//! Turns rust-hdl's untyped syntax tree into typed statements.

mod names;
mod values;

use rust_hdl_core::ast::{
    VerilogBlockOrConditional as Otherwise, VerilogConditional, VerilogExpression, VerilogLink,
    VerilogLoop, VerilogMatch, VerilogStatement,
};

use super::error::Problem;
use super::expression::{Expression, Unary};
use super::nets::{Nets, Part};
use super::scan::comment_text;
use super::statement::{Arm, Statement};
use super::types::CodeBook;
use values::Value;

type Result<T> = std::result::Result<T, Problem>;

/// The statements of one block. `design_codes` serves codes that none of its own signals carries.
pub(super) fn lower(
    source: &[VerilogStatement],
    nets: &Nets,
    design_codes: &CodeBook,
) -> Result<Vec<Statement>> {
    let mut own_codes = CodeBook::default();
    nets.iter().for_each(|(_, net)| own_codes.learn(&net.ty));
    let codes = [&own_codes, design_codes];
    Lowering {
        nets,
        codes,
        indexes: Vec::new(),
        is_repeat: false,
    }
    .block(source)
}

#[derive(Clone)]
struct Lowering<'a> {
    nets: &'a Nets,
    /// Where to look a code up, nearest first.
    codes: [&'a CodeBook; 2],
    /// The loop indexes in scope, innermost last.
    indexes: Vec<(&'a str, usize)>,
    /// Whether this is a loop's second pass or later, whose comments have been said.
    is_repeat: bool,
}

impl<'a> Lowering<'a> {
    fn block(&self, source: &'a [VerilogStatement]) -> Result<Vec<Statement>> {
        let mut code = Vec::new();
        for statement in source {
            let lowered = self.statement(statement)?;
            // An option that is left out takes its comment with it.
            if lowered.is_empty() && !matches!(statement, VerilogStatement::Comment(_)) {
                code.pop_if(|last| matches!(last, Statement::Comment(_)));
            }
            for statement in lowered {
                match (code.last_mut(), statement) {
                    (Some(Statement::Comment(text)), Statement::Comment(more)) => {
                        *text = format!("{text}\n{more}");
                    }
                    (_, statement) => code.push(statement),
                }
            }
        }
        Ok(code)
    }

    fn statement(&self, source: &'a VerilogStatement) -> Result<Vec<Statement>> {
        Ok(match source {
            VerilogStatement::Comment(_) if self.is_repeat => Vec::new(),
            VerilogStatement::Comment(text) => vec![Statement::Comment(comment_text(text))],
            VerilogStatement::Assignment(target, value) => {
                vec![self.assign(self.target(target)?, value)?]
            }
            VerilogStatement::SliceAssignment {
                base,
                width,
                offset,
                replacement,
            } => {
                let low = self.value(offset)?.position();
                let low = low.ok_or(Problem::Unsupported("an assignment at a varying offset"))?;
                vec![self.assign(self.target(base)?.narrow(low, *width), replacement)?]
            }
            VerilogStatement::If(conditional) => self.conditional(conditional)?,
            VerilogStatement::Match(selection) => self.selection(selection)?,
            VerilogStatement::Loop(repeat) => self.unroll(repeat)?,
            VerilogStatement::Macro(block) => self.block(block)?,
            VerilogStatement::Link(links) => links
                .iter()
                .map(|link| self.link(link))
                .collect::<Result<_>>()?,
        })
    }

    fn assign(&self, target: Part, value: &VerilogExpression) -> Result<Statement> {
        let lowered = || {
            // `x = x.replace_bit(3, flag)` is `x[3] = flag`.
            if let VerilogExpression::IndexReplace(base, index, flag) = value
                && self.value(base)? == Value::Sized(Expression::part(target))
                && let Some(bit) = self
                    .value(index)?
                    .position()
                    .filter(|bit| *bit < target.width)
            {
                return Ok(Statement::Assign(
                    target.narrow(bit, 1),
                    self.value(flag)?.fit(1)?,
                ));
            }
            Ok(Statement::Assign(
                target,
                self.value(value)?.fit(target.width)?,
            ))
        };
        let place = || format!("assigning `{}`", self.nets.describe(target));
        lowered().map_err(|problem: Problem| problem.at(place()))
    }

    fn conditional(&self, source: &'a VerilogConditional) -> Result<Vec<Statement>> {
        let test = self.value(&source.test).and_then(|test| test.fit(1));
        let test = test.map_err(|problem| problem.at("testing an `if`".to_owned()))?;
        let otherwise = match &source.otherwise {
            Otherwise::Block(block) => block.as_slice(),
            Otherwise::Conditional(chained) => std::slice::from_ref(&**chained),
            Otherwise::None => &[],
        };
        let yes = Expression::number(1_u8, 1);
        self.branch(test, vec![(Some(yes), &source.then), (None, otherwise)])
    }

    fn selection(&self, source: &'a VerilogMatch) -> Result<Vec<Statement>> {
        let in_match = |problem: Problem| problem.at("testing a `match`".to_owned());
        let mut test = self
            .value(&source.test)
            .and_then(Value::sized)
            .map_err(in_match)?;
        let mut arms = Vec::new();
        for (position, case) in source.cases.iter().enumerate() {
            // A Rust match is exhaustive, so its last arm takes whatever is left.
            if position + 1 == source.cases.len() || case.condition == "default" {
                arms.push((None, case.block.as_slice()));
                break;
            }
            let label = self
                .label(&case.condition)
                .and_then(|label| label.fit(test.width));
            arms.push((Some(label.map_err(in_match)?), case.block.as_slice()));
        }
        // Two arms on one bit are printed as an `if`, whose first arm is for 1.
        if let [(Some(label), _), _] = arms.as_mut_slice()
            && label.constant() == Some(0_u8.into())
            && test.width == 1
        {
            *label = Expression::number(1_u8, 1);
            test = test.unary(Unary::Not);
        }
        self.branch(test, arms)
    }

    /// A branch on a constant is just the arm that it takes. The others are not even read, since
    /// they may name a sub-block that is not there.
    fn branch(
        &self,
        test: Expression,
        sources: Vec<(Option<Expression>, &'a [VerilogStatement])>,
    ) -> Result<Vec<Statement>> {
        let constant = test.constant();
        let mut arms = Vec::new();
        for (label, source) in sources {
            let mut arm = Arm {
                label,
                body: Vec::new(),
            };
            match &constant {
                Some(value) if arm.takes(value) => return self.block(source),
                Some(_) => continue,
                None => arm.body = self.block(source)?,
            }
            arms.push(arm);
        }
        Ok(vec![Statement::Branch(test, arms)])
    }

    fn unroll(&self, source: &'a VerilogLoop) -> Result<Vec<Statement>> {
        let bound = |literal| {
            let bound = Value::literal(literal)?.position();
            bound.ok_or(Problem::Unsupported("this loop bound"))
        };
        let mut code = Vec::new();
        for (pass, index) in (bound(&source.from)?..bound(&source.to)?).enumerate() {
            let mut inside = self.clone();
            inside.indexes.push((&source.index, index));
            inside.is_repeat |= pass > 0;
            code.extend(inside.block(&source.block)?);
        }
        Ok(code)
    }

    /// One wire of a `join` or `link` between two bundles.
    fn link(&self, link: &VerilogLink) -> Result<Statement> {
        let (wire, to, from) = match link {
            VerilogLink::Forward(wire) => (wire, &wire.other_name, &wire.owner_name),
            VerilogLink::Backward(wire) => (wire, &wire.owner_name, &wire.other_name),
            VerilogLink::Bidirectional(_) => return Err(Problem::Unsupported("an `InOut` signal")),
        };
        let member = wire.my_name.replace('.', "$");
        let end = |bundle: &str| VerilogExpression::Signal(format!("{bundle}{member}"));
        self.assign(self.target(&end(to))?, &end(from))
    }
}
