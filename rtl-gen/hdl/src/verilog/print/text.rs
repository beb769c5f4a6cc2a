//! Indented lines, folded to a readable width.

const LINE_WIDTH: usize = 100;

/// Where a long line may be folded, most welcome first.
const FOLDS: [&str; 10] = [
    ", ", " || ", " | ", " && ", " & ", " ^ ", " + ", " - ", " = ", " <= ",
];

#[derive(Default)]
pub(super) struct Text {
    text: String,
    depth: usize,
}

impl Text {
    pub fn indented() -> Self {
        Self {
            depth: 1,
            ..Self::default()
        }
    }

    /// A line of code.
    pub fn line(&mut self, line: &str) {
        let (mut rest, mut indent) = (line, 2 * self.depth);
        while let Some(fold) = fold_point(rest, LINE_WIDTH.saturating_sub(indent)) {
            self.push(indent, &rest[..fold]);
            (rest, indent) = (rest[fold..].trim_start(), 2 * self.depth + 4);
        }
        self.push(indent, rest);
    }

    /// Whether a line of code needs no folding.
    pub fn fits(&self, line: &str) -> bool {
        2 * self.depth + line.len() <= LINE_WIDTH
    }

    /// Prose, one paragraph to each line of `prose`.
    pub fn comment(&mut self, prose: &str) {
        for paragraph in prose.lines() {
            let mut line = String::from("//");
            for word in paragraph.split_whitespace() {
                if 2 * self.depth + line.chars().count() + word.chars().count() >= LINE_WIDTH {
                    self.push(
                        2 * self.depth,
                        &std::mem::replace(&mut line, "//".to_owned()),
                    );
                }
                // Verilator takes a comment that opens with its name for a directive.
                let is_directive = line == "//" && word.to_lowercase().starts_with("verilator");
                line += if is_directive { " . " } else { " " };
                line += word;
            }
            self.push(2 * self.depth, &line);
        }
    }

    /// Ends a paragraph of code, if one is open.
    pub fn gap(&mut self) {
        if !self.text.is_empty() && !self.text.ends_with("\n\n") {
            self.text.push('\n');
        }
    }

    pub fn indent(&mut self) {
        self.depth += 1;
    }

    pub fn outdent(&mut self) {
        self.depth -= 1;
    }

    pub fn finish(self) -> String {
        self.text
    }

    fn push(&mut self, indent: usize, line: &str) {
        self.text += &format!("{:indent$}{line}\n", "");
    }
}

/// Where to fold a line that is too long: the last of the shallowest operators that fit.
fn fold_point(line: &str, room: usize) -> Option<usize> {
    if line.len() <= room {
        return None;
    }
    let mut depth = 0_i32;
    let mut points = Vec::new();
    for (position, character) in line.char_indices().take(room) {
        depth += match character {
            '(' | '{' => 1,
            ')' | '}' => -1,
            '[' => 10,
            ']' => -10,
            _ => 0,
        };
        let Some(rank) = FOLDS
            .iter()
            .position(|fold| line[position..].starts_with(fold))
        else {
            continue;
        };
        // A comma or an assignment ends its line; an operator opens the next.
        let is_assignment = FOLDS[rank].contains('=');
        let point = position
            + if is_assignment || rank == 0 {
                FOLDS[rank].len() - 1
            } else {
                0
            };
        points.push(((is_assignment, depth, rank), std::cmp::Reverse(point)));
    }
    let is_worthwhile = |(_, point): &(_, std::cmp::Reverse<usize>)| point.0 >= room / 4;
    points
        .into_iter()
        .filter(is_worthwhile)
        .min()
        .map(|(_, point)| point.0)
}
