//! Nested records, as in a report: grouping, ranking, joins, text, optional matches and subqueries.

use std::borrow::Cow;
use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashMap, HashSet};

use ogo::{Queryable, cypher};

use super::{Data, Random, Suite};

#[derive(Queryable)]
struct Library {
    authors: Vec<Author>,
    loans: Vec<Loan>,
}

#[derive(Queryable)]
struct Author {
    id: u32,
    country: String,
    books: Vec<Book>,
}

#[derive(Queryable)]
struct Book {
    isbn: u64,
    title: String,
    year: u16,
    pages: u32,
    tags: Vec<String>,
}

#[derive(Queryable)]
struct Loan {
    isbn: u64,
    days: u32,
}

impl Library {
    fn new(size: usize) -> Self {
        let (random, mut books) = (&mut Random::default(), 0);
        let mut author = |id| {
            let isbns = books..books + random.below(8);
            books = isbns.end;
            let country = format!("country {}", random.below(40));
            Author { id, country, books: isbns.map(|isbn| Book::new(isbn as u64, random)).collect() }
        };
        let authors = (0..size as u32 / 8).map(&mut author).collect();
        let loan = |_| Loan { isbn: random.below(books) as u64, days: random.below(60) as u32 };
        Self { authors, loans: (0..books).map(loan).collect() }
    }

    fn books(&self) -> impl Iterator<Item = &Book> {
        self.authors.iter().flat_map(|author| &author.books)
    }
}

impl Book {
    fn new(isbn: u64, random: &mut Random) -> Self {
        let words = ["The", "Winter", "River", "of", "Glass", "Last", "Garden", "Night"];
        Self {
            isbn,
            title: [(); 4].map(|()| random.pick(&words)).join(" "),
            year: 1900 + random.below(125) as u16,
            pages: 40 + random.below(900) as u32,
            tags: (0..random.below(4)).map(|_| random.pick(&["crime", "poetry", "travel", "war"]).to_owned()).collect(),
        }
    }
}

pub fn add(suite: &mut Suite<'_>) {
    for library in Data::sizes("records", &[100, 100_000], Library::new) {
        grouping(suite, &library);
        ranking(suite, &library);
        joins(suite, &library);
        text(suite, &library);
        subqueries(suite, &library);
    }
}

fn grouping(suite: &mut Suite<'_>, library: &Data<Library>) {
    suite.race(
        library,
        "group by number",
        |library| {
            let mut years = HashMap::<u16, (i64, i64)>::new();
            for book in library.books() {
                let (books, pages) = years.entry(book.year).or_default();
                *books += 1;
                *pages += i64::from(book.pages);
            }
            let mut rows: Vec<_> = years.into_iter().map(|(year, (books, pages))| (year, books, pages)).collect();
            rows.sort_unstable();
            rows
        },
        |library| cypher!("MATCH (b:Book) RETURN b.year, count(b), sum(b.pages) ORDER BY b.year", library).into_vec(),
    );
    suite.race(
        library,
        "group by text",
        |library| {
            let mut countries = HashMap::<&str, i64>::new();
            for author in library.authors.iter().filter(|author| !author.books.is_empty()) {
                *countries.entry(&author.country).or_default() += author.books.len() as i64;
            }
            let mut rows: Vec<_> = countries.into_iter().map(|(country, books)| (books, Cow::from(country))).collect();
            rows.sort_unstable();
            rows
        },
        |library| {
            cypher!("MATCH (a:Author)-[:books]->(b) RETURN count(b) AS n, a.country ORDER BY n, a.country", library)
                .into_vec()
        },
    );
    suite.race(
        library,
        "filter the groups",
        |library| {
            let pages = |author: &Author| author.books.iter().map(|book| book.pages).sum::<u32>();
            library.authors.iter().filter(|author| pages(author) > 2_000).count() as i64
        },
        |library| {
            cypher!("MATCH (a:Author)-[:books]->(b) WITH a, sum(b.pages) AS n WHERE n > 2000 RETURN count(a)", library)
                .single()
        },
    );
}

fn ranking(suite: &mut Suite<'_>, library: &Data<Library>) {
    suite.race(
        library,
        "top five",
        |library| {
            let mut best = BinaryHeap::with_capacity(5);
            for rank in library.books().map(|book| (Reverse(book.pages), book.isbn)) {
                if best.len() < 5 {
                    best.push(rank);
                } else if let Some(mut worst) = best.peek_mut().filter(|worst| rank < **worst) {
                    *worst = rank;
                }
            }
            best.into_sorted_vec().into_iter().map(|(_, isbn)| isbn).collect::<Vec<_>>()
        },
        |library| cypher!("MATCH (b:Book) RETURN b.isbn ORDER BY b.pages DESC, b.isbn LIMIT 5", library).into_vec(),
    );
}

fn joins(suite: &mut Suite<'_>, library: &Data<Library>) {
    suite.race(
        library,
        "join",
        |library| {
            let pages: HashMap<u64, u32> = library.books().map(|book| (book.isbn, book.pages)).collect();
            let late = library.loans.iter().filter(|loan| loan.days > 30);
            late.filter_map(|loan| pages.get(&loan.isbn)).map(|&pages| i64::from(pages)).sum::<i64>()
        },
        |library| {
            cypher!("MATCH (b:Book), (l:Loan) WHERE l.isbn = b.isbn AND l.days > 30 RETURN sum(b.pages)", library)
                .single()
        },
    );
    suite.race(
        library,
        "anti-join",
        |library| {
            let lent: HashSet<u64> = library.loans.iter().map(|loan| loan.isbn).collect();
            library.books().filter(|book| !lent.contains(&book.isbn)).count() as i64
        },
        |library| {
            cypher!("MATCH (b:Book) WHERE NOT EXISTS { MATCH (l:Loan) WHERE l.isbn = b.isbn } RETURN count(b)", library)
                .single()
        },
    );
    suite.race(
        library,
        "keys are unique",
        |library| {
            let mut seen = HashSet::new();
            library.books().all(|book| seen.insert(book.isbn))
        },
        |library| {
            cypher!("MATCH (a:Book), (b:Book) WHERE a.isbn = b.isbn AND a <> b RETURN count(*) = 0", library).single()
        },
    );
}

fn text(suite: &mut Suite<'_>, library: &Data<Library>) {
    suite.race(
        library,
        "search text",
        |library| library.books().filter(|b| b.title.starts_with("The") && b.title.contains("Glass")).count() as i64,
        |library| {
            cypher!(
                "MATCH (b:Book) WHERE b.title STARTS WITH 'The' AND b.title CONTAINS 'Glass' RETURN count(b)",
                library
            )
            .single()
        },
    );
    suite.race(
        library,
        "in a list property",
        |library| library.books().filter(|book| book.tags.iter().any(|tag| tag == "poetry")).count() as i64,
        |library| cypher!("MATCH (b:Book) WHERE 'poetry' IN b.tags RETURN count(b)", library).single(),
    );
}

fn subqueries(suite: &mut Suite<'_>, library: &Data<Library>) {
    suite.race(
        library,
        "optional match",
        |library| {
            let latest = |author: &Author| author.books.iter().filter(|b| b.pages > 500).map(|b| b.year).max();
            let mut rows: Vec<_> = library.authors.iter().map(|author| (author.id, latest(author))).collect();
            rows.sort_unstable_by_key(|&(id, _)| id);
            rows
        },
        |library| {
            cypher!(
                "MATCH (a:Author) OPTIONAL MATCH (a)-[:books]->(b) WHERE b.pages > 500
                 RETURN a.id, max(b.year) ORDER BY a.id",
                library
            )
            .into_vec()
        },
    );
    suite.race(
        library,
        "exists",
        |library| library.authors.iter().filter(|a| a.books.iter().any(|book| book.year < 1920)).count() as i64,
        |library| {
            cypher!("MATCH (a:Author) WHERE EXISTS { (a)-[:books]->(b) WHERE b.year < 1920 } RETURN count(a)", library)
                .single()
        },
    );
}
