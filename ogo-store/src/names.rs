//! Interned labels, types and keys.

use hashbrown::HashTable;
use ogo_runtime::dynamic::store::Symbol;
use ogo_runtime::schema::name_hash;

use crate::growth::narrow;

#[derive(Clone, Default)]
pub struct Names {
    texts: Vec<Box<str>>,
    /// Hashed as queries hash the names of fields, so that either finds a symbol.
    symbols: HashTable<(u64, Symbol)>,
}

impl Names {
    pub fn find(&self, name: &str) -> Option<Symbol> {
        self.symbols.find(name_hash(name), |&(_, symbol)| self.text(symbol) == name).map(|&(_, symbol)| symbol)
    }

    pub fn find_by_hash(&self, hash: u64) -> Option<Symbol> {
        self.symbols.find(hash, |&(other, _)| other == hash).map(|&(_, symbol)| symbol)
    }

    pub fn intern(&mut self, name: &str) -> Symbol {
        self.find(name).unwrap_or_else(|| {
            let (hash, symbol) = (name_hash(name), Symbol(narrow(self.texts.len(), "names")));
            self.texts.push(name.into());
            self.symbols.insert_unique(hash, (hash, symbol), |&(hash, _)| hash);
            symbol
        })
    }

    pub fn text(&self, symbol: Symbol) -> &str {
        &self.texts[symbol.0 as usize]
    }
}
