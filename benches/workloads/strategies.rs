//! Traversals, beside visitors that skip the same fields.

use ogo::{Next, NodeRef, Queryable, Visit, Visitor, traverse};

use super::{Data, Random, Suite};

#[derive(Queryable)]
struct Section {
    title: Word,
    parts: Vec<Part>,
}

#[derive(Queryable)]
enum Part {
    Paragraph(Vec<Word>),
    Quote(Quote),
    Section(Section),
}

#[derive(Queryable)]
struct Quote(Vec<Word>);

#[derive(Queryable)]
struct Word(u64);

impl Section {
    fn grow(size: usize, random: &mut Random) -> Self {
        let part = |_| match random.below(4) {
            _ if size > 30 => Part::Section(Self::grow(size / 4, random)),
            0 => Part::Quote(Quote((0..size / 4).map(|_| Word(random.below(100) as u64)).collect())),
            _ => Part::Paragraph((0..size / 4).map(|_| Word(random.below(100) as u64)).collect()),
        };
        Self { title: Word(size as u64), parts: (0..4).map(part).collect() }
    }

    fn own_words<'a>(&'a self, visit: &mut impl FnMut(&'a Word)) {
        visit(&self.title);
        for part in &self.parts {
            match part {
                Part::Paragraph(words) => words.iter().for_each(&mut *visit),
                Part::Quote(_) => {}
                Part::Section(section) => section.own_words(visit),
            }
        }
    }

    fn quoted_words<'a>(&'a self, visit: &mut impl FnMut(&'a Word)) {
        for part in &self.parts {
            match part {
                Part::Paragraph(_) => {}
                Part::Quote(quote) => quote.0.iter().for_each(&mut *visit),
                Part::Section(section) => section.quoted_words(visit),
            }
        }
    }
}

struct Total(u64);

impl Visitor for Total {
    type Nodes = (Word,);
    type Output = ();
}

impl Visit<Word> for Total {
    fn before(&mut self, word: &Word) -> Next {
        self.0 += word.0;
        Next::Continue
    }
}

pub fn add(suite: &mut Suite<'_>) {
    for book in Data::sizes("strategy", &[1_000, 100_000], |size| Section::grow(size, &mut Random::default())) {
        let book = &book;
        suite.race(
            book,
            "visit, bypassing a type",
            |book| {
                let mut total = 0;
                book.own_words(&mut |word| total += word.0);
                total
            },
            |book| {
                let mut total = Total(0);
                traverse!("from Section bypassing Quote to Word", book, &mut total);
                total.0
            },
        );
        suite.race(
            book,
            "gather, via a type",
            |book| {
                let mut words = Vec::new();
                book.quoted_words(&mut |word| words.push(word));
                words.last().map(|word| word.0)
            },
            |book| traverse!("from Section via Quote to Word", book).last().map(|word: &NodeRef<Word>| word.0),
        );
    }
}
