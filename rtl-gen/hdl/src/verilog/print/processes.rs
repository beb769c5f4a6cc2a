//! Writes statements and the blocks around them.

use super::expressions::Speller;
use super::text::Text;
use crate::verilog::expression::Expression;
use crate::verilog::statement::{Arm, Statement};

/// Writes one process.
pub(super) struct Process<'a, 'n> {
    pub text: &'a mut Text,
    pub speller: &'a mut Speller<'n>,
    /// `=` or `<=`.
    pub assigns_with: &'static str,
}

impl Process<'_, '_> {
    /// `head`, then the statements between `begin` and `end`.
    pub fn block(&mut self, head: &str, code: &[Statement]) {
        self.open(head, code);
        self.text.line("end");
    }

    fn open(&mut self, head: &str, code: &[Statement]) {
        self.text.line(&format!("{head} begin"));
        self.text.indent();
        code.iter()
            .for_each(|statement| self.statement("", statement));
        self.text.outdent();
    }

    /// A statement, on the same line as `head`.
    pub fn statement(&mut self, head: &str, statement: &Statement) {
        match statement {
            Statement::Comment(prose) => self.text.comment(prose),
            Statement::Assign(target, value) => {
                let (target, value) = (self.speller.part(*target), self.speller.expression(value));
                self.text
                    .line(&format!("{head}{target} {} {value};", self.assigns_with));
            }
            Statement::Branch(test, arms) => match as_if(test, arms) {
                Some((then, otherwise)) => self.conditional("if", test, then, otherwise),
                None => self.case(test, arms),
            },
        }
    }

    fn conditional(
        &mut self,
        word: &str,
        test: &Expression,
        then: &[Statement],
        otherwise: &[Statement],
    ) {
        let head = format!("{word} ({})", self.speller.expression(test));
        if let ("if", [only @ Statement::Assign(..)], []) = (word, then, otherwise) {
            return self.statement(&format!("{head} "), only);
        }
        self.open(&head, then);
        if let [Statement::Branch(test, arms)] = otherwise
            && let Some((then, otherwise)) = as_if(test, arms)
        {
            self.conditional("end else if", test, then, otherwise);
        } else if otherwise.is_empty() {
            self.text.line("end");
        } else {
            self.block("end else", otherwise);
        }
    }

    fn case(&mut self, test: &Expression, arms: &[Arm]) {
        let test = self.speller.expression(test);
        self.text.line(&format!("case ({test})"));
        self.text.indent();
        let default_is_idle = arms.last().is_none_or(|arm| arm.body.is_empty());
        for arm in arms {
            let label = match &arm.label {
                Some(_) if arm.body.is_empty() && default_is_idle => continue,
                Some(label) => self.speller.expression(label),
                None => "default".to_owned(),
            };
            match arm.body.as_slice() {
                [] => self.text.line(&format!("{label}: ;")),
                [only @ Statement::Assign(..)] => self.statement(&format!("{label}: "), only),
                body => self.block(&format!("{label}:"), body),
            }
        }
        self.text.outdent();
        self.text.line("endcase");
    }
}

/// The two sides of a branch that is an `if`.
fn as_if<'a>(test: &Expression, arms: &'a [Arm]) -> Option<(&'a [Statement], &'a [Statement])> {
    match arms {
        [then, otherwise] if test.width == 1 => Some((&then.body, &otherwise.body)),
        _ => None,
    }
}
