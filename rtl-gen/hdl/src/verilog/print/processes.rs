//! Writes statements and the blocks around them.

use super::expressions::Speller;
use super::text::Text;
use crate::verilog::expression::Expression;
use crate::verilog::nets::Part;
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
            Statement::Gap => self.text.gap(),
            Statement::Assign(target, value) => {
                let assignment = self.assignment(*target, value);
                self.text.line(&format!("{head}{assignment}"));
            }
            Statement::Branch(test, arms) => match as_if(test, arms) {
                Some((then, otherwise)) => self.conditional("if", test, then, otherwise),
                None => self.case(test, arms),
            },
        }
    }

    fn assignment(&mut self, target: Part, value: &Expression) -> String {
        let value = self.speller.value_for(target, value);
        format!(
            "{} {} {value};",
            self.speller.part(target),
            self.assigns_with
        )
    }

    fn conditional(
        &mut self,
        word: &str,
        test: &Expression,
        then: &[Statement],
        otherwise: &[Statement],
    ) {
        let head = format!("{word} ({})", self.speller.expression(test));
        if let ("if", [Statement::Assign(target, value)], []) = (word, then, otherwise) {
            let line = format!("{head} {}", self.assignment(*target, value));
            if self.text.fits(&line) {
                return self.text.line(&line);
            }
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
        for arm in arms {
            let label = match &arm.label {
                Some(label) => self.speller.expression(label),
                None => "default".to_owned(),
            };
            match arm.body.as_slice() {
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
