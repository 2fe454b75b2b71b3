//! Random queries about a `World` that are valid, cannot fail, and have one right answer.

use fastrand::Rng;

pub fn query(seed: u64) -> String {
    Generator { random: Rng::with_seed(seed), nodes: Vec::new(), numbers: Vec::new(), made: 0, depth: 0 }.query()
}

struct Generator {
    random: Rng,
    /// The variables in scope, by what they hold.
    nodes: Vec<String>,
    numbers: Vec<String>,
    made: usize,
    /// How many expressions enclose the one that is being made.
    depth: usize,
}

impl Generator {
    fn below(&mut self, limit: u32) -> u32 {
        self.random.u32(..limit)
    }

    fn pick(&mut self, choices: &[&'static str]) -> &'static str {
        choices[self.below(choices.len() as u32) as usize]
    }

    fn fresh(&mut self, stem: char) -> String {
        self.made += 1;
        format!("{stem}{}", self.made)
    }

    fn node(&mut self) -> String {
        let position = self.below(self.nodes.len() as u32);
        self.nodes[position as usize].clone()
    }

    fn new_node(&mut self) -> String {
        let node = self.fresh('n');
        self.nodes.push(node.clone());
        node
    }

    fn new_number(&mut self) -> String {
        let number = self.fresh('v');
        self.numbers.push(number.clone());
        number
    }

    fn query(mut self) -> String {
        let mut clauses = vec![self.matching("MATCH")];
        for _ in 0..self.below(3) {
            clauses.push(self.clause());
        }
        clauses.push(self.ending());
        clauses.join(" ")
    }

    fn clause(&mut self) -> String {
        match self.below(10) {
            0..3 => self.matching("MATCH"),
            3..5 => self.matching("OPTIONAL MATCH"),
            5 => format!("UNWIND range(0, {}) AS {}", self.below(3), self.new_number()),
            6 => self.shortest(),
            7 => {
                let (start, body) = self.subquery();
                format!("CALL {{ WITH {start} {body} RETURN count(*) AS {} }}", self.new_number())
            }
            _ => self.with(),
        }
    }

    fn with(&mut self) -> String {
        let (node, total) = (self.node(), self.aggregate());
        (self.nodes, self.numbers) = (vec![node.clone()], Vec::new());
        match self.below(3) {
            0 => format!("WITH DISTINCT {node}"),
            1 => format!("WITH {node} ORDER BY {node}.id DESC LIMIT {}", 1 + self.below(4)),
            _ => format!("WITH {node}, {total} AS {}", self.new_number()),
        }
    }

    fn matching(&mut self, keyword: &str) -> String {
        let start = match self.below(4) {
            1.. if !self.nodes.is_empty() && self.random.bool() => format!("({})", self.node()),
            0 => format!("({}:Item {{{}: {}}})", self.new_node(), self.pick(&["id", "size"]), self.below(3)),
            _ => format!("({}:Item)", self.new_node()),
        };
        let hops: String = (0..self.below(3) + u32::from(!start.contains(':'))).map(|_| self.hop()).collect();
        let (path, length) = match self.below(5) {
            0 if !hops.is_empty() => {
                let path = self.fresh('p');
                (format!("{path} = "), Some(format!("length({path})")))
            }
            _ => (String::new(), None),
        };
        self.numbers.extend(length);
        let condition = if self.random.bool() { format!(" WHERE {}", self.condition()) } else { String::new() };
        format!("{keyword} {path}{start}{hops}{condition}")
    }

    fn arrow(&mut self, inside: &str) -> String {
        match self.below(4) {
            0 => format!("<-[{inside}]-"),
            1 => format!("-[{inside}]-"),
            _ => format!("-[{inside}]->"),
        }
    }

    fn relationship(&mut self) -> String {
        let types = self.pick(&[":likes", ":next", ":likes|next"]);
        let length = self.pick(&["", "", "", "*", "*0..", "*..2", "*2..3", "*0..1"]);
        let test = if types == ":likes" && self.below(4) == 0 { " {index: 0}" } else { "" };
        self.arrow(&format!("{types}{length}{test}"))
    }

    fn hop(&mut self) -> String {
        let relationship = self.relationship();
        let end = match self.below(6) {
            0 => self.node(),
            1 => String::new(),
            _ => self.new_node() + self.pick(&["", ":Item"]),
        };
        format!("{relationship}({end})")
    }

    fn shortest(&mut self) -> String {
        let (function, path, start) = (self.pick(&["shortestPath", "allShortestPaths"]), self.fresh('p'), self.node());
        let (length, end) = (self.pick(&["*", "*..2"]), self.new_node());
        let arrow = self.arrow(&format!(":likes|next{length}"));
        self.numbers.push(format!("length({path})"));
        format!("MATCH ({end}:Item) WHERE {end} <> {start} MATCH {path} = {function}(({start}){arrow}({end}))")
    }

    /// A node from outside, and a `MATCH` that may start from it.
    fn subquery(&mut self) -> (String, String) {
        let start = self.node();
        let outer = (std::mem::replace(&mut self.nodes, vec![start.clone()]), std::mem::take(&mut self.numbers));
        let body = self.matching("MATCH");
        (self.nodes, self.numbers) = outer;
        (start, body)
    }

    /// A choice among `all` kinds of expression, or among the first `simple` once they nest.
    fn nested(&mut self, simple: u32, all: u32, make: fn(&mut Self, u32) -> String) -> String {
        let choice = self.below(if self.depth < 2 { all } else { simple });
        self.depth += 1;
        let text = make(self, choice);
        self.depth -= 1;
        text
    }

    fn condition(&mut self) -> String {
        self.nested(6, 13, |this, choice| match choice {
            0 => format!("{}.size = {}.{}", this.node(), this.node(), this.pick(&["id", "size"])),
            1 => format!("{} {} {}", this.node(), this.pick(&["=", "<>"]), this.node()),
            2 => format!("{}.size IS {}NULL", this.node(), this.pick(&["", "NOT "])),
            3 => format!("{}.name {} 'a'", this.node(), this.pick(&["=", ">", "STARTS WITH", "CONTAINS"])),
            4 => format!("{}.size IN [1, {}]", this.node(), this.pick(&["2", "0", "null"])),
            5 => format!("{}({}){}()", this.pick(&["", "NOT "]), this.node(), this.relationship()),
            6 | 7 => format!("{} {} {}", this.number(), this.pick(&["<", "<=", "=", "<>", ">"]), this.number()),
            8 | 9 => format!("({} {} {})", this.condition(), this.pick(&["AND", "OR", "XOR"]), this.condition()),
            10 => format!("{}EXISTS {{ {} }}", this.pick(&["", "NOT "]), this.subquery().1),
            11 => format!("COUNT {{ {} }} {} {}", this.subquery().1, this.pick(&[">", "=", "<="]), this.below(3)),
            _ => format!("{}(i IN [0, 1, 2] WHERE i < {})", this.pick(&["all", "any", "single"]), this.number()),
        })
    }

    fn number(&mut self) -> String {
        self.nested(4, 9, |this, choice| match choice {
            0 | 1 if !this.numbers.is_empty() => {
                let position = this.below(this.numbers.len() as u32);
                this.numbers[position as usize].clone()
            }
            0..4 => format!("{}.{}", this.node(), this.pick(&["id", "size"])),
            4 => format!("({} {} {})", this.number(), this.pick(&["+", "-", "*"]), this.number()),
            5 => format!("coalesce({}, {})", this.number(), this.below(3)),
            6 => format!("CASE WHEN {} THEN {} END", this.condition(), this.number()),
            7 => format!("size([({}){}() | 1])", this.node(), this.relationship()),
            _ => format!("{} % 2", this.number()),
        })
    }

    fn aggregate(&mut self) -> String {
        let distinct = self.pick(&["", "DISTINCT "]);
        match self.below(5) {
            0 => "count(*)".into(),
            1 => format!("count({distinct}{})", self.node()),
            2 => format!("size(collect({distinct}{}))", self.number()),
            _ => format!("{}({distinct}{})", self.pick(&["sum", "min", "max"]), self.number()),
        }
    }

    /// Rows are sorted by every column, so their order is part of the answer.
    fn ending(&mut self) -> String {
        let columns = match self.below(5) {
            0 => format!("{} AS a, {} AS b", self.aggregate(), self.aggregate()),
            1 | 2 => format!("{} AS a, {} AS b", self.number(), self.aggregate()),
            3 => format!("DISTINCT {}.id AS a, {}.name AS b", self.node(), self.node()),
            _ => format!("{} AS a, CASE WHEN {} THEN 1 END AS b", self.number(), self.condition()),
        };
        let (order, window) = (self.pick(&["a, b", "b DESC, a"]), self.pick(&["", "", " LIMIT 3", " SKIP 1 LIMIT 2"]));
        format!("RETURN {columns} ORDER BY {order}{window}")
    }
}
