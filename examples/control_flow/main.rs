//! The control-flow graph of a function, in an arena, with passes that must leave it well formed.
//!
//! ```text
//! cargo run --example control_flow
//! ```

#[cfg(test)]
mod tests;

use ogo::{Invariant, Queryable, cypher, ogo_invariant};

/// Blocks that jump to each other. Each register is defined once.
#[derive(Queryable)]
#[ogo_invariant(
    name = "every block is reachable",
    never = "MATCH ({$1})-[:blocks]->(lost) WHERE NOT ({$1})-[:entry]->()-[:jumps*0..]->(lost) RETURN lost"
)]
#[ogo_invariant(
    name = "every use has a definition",
    never = "MATCH (user:Instruction) UNWIND user.uses AS register
             WITH user, register WHERE NOT EXISTS { MATCH (d:Instruction) WHERE d.defines = register }"
)]
#[ogo_invariant(
    name = "registers are defined once",
    never = "MATCH (i:Instruction) WITH i.defines AS register, count(*) AS definitions WHERE definitions > 1"
)]
pub struct Function {
    #[ogo(arena)]
    blocks: Vec<Block>,
    #[ogo(index = Self::blocks)]
    entry: usize,
    registers: u32,
}

#[derive(Queryable, Default)]
struct Block {
    instructions: Vec<Instruction>,
    #[ogo(index = Function::blocks)]
    jumps: Vec<usize>,
}

#[derive(Queryable)]
struct Instruction {
    defines: u32,
    uses: Vec<u32>,
}

#[ogo_invariant]
impl Default for Function {
    fn default() -> Self {
        Self { blocks: vec![Block::default()], entry: 0, registers: 0 }
    }
}

#[ogo_invariant]
impl Function {
    /// Adds a block that `from` can jump to.
    pub fn branch(&mut self, from: usize) -> usize {
        let new = self.blocks.len();
        self.blocks[from].jumps.push(new);
        self.blocks.push(Block::default());
        new
    }

    /// Lets one block jump to another.
    pub fn link(&mut self, from: usize, to: usize) {
        self.blocks[from].jumps.push(to);
    }

    /// Appends an instruction, and gives the register that it defines.
    pub fn compute(&mut self, block: usize, uses: &[u32]) -> u32 {
        let defines = self.registers;
        self.blocks[block].instructions.push(Instruction { defines, uses: uses.to_vec() });
        self.registers += 1;
        defines
    }

    /// Drops the last jump of a block, as when its condition is found to be constant, and all that only it led to.
    pub fn fold_branch(&mut self, block: usize) {
        self.blocks[block].jumps.pop();
        self.remove_unreachable_blocks();
        self.forget_undefined_uses();
    }

    /// The registers that have a definition, in order.
    pub fn defined(&self) -> Vec<u32> {
        cypher!("MATCH (i:Instruction) RETURN i.defines ORDER BY i.defines", self).into_vec()
    }

    fn remove_unreachable_blocks(&mut self) {
        let (mut order, mut new_positions) = (vec![self.entry], vec![None; self.blocks.len()]);
        new_positions[self.entry] = Some(0);
        let mut kept = Vec::new();
        while let Some(&old) = order.get(kept.len()) {
            let mut block = std::mem::take(&mut self.blocks[old]);
            for jump in &mut block.jumps {
                *jump = *new_positions[*jump].get_or_insert_with(|| {
                    order.push(*jump);
                    order.len() - 1
                });
            }
            kept.push(block);
        }
        (self.blocks, self.entry) = (kept, 0);
    }

    fn forget_undefined_uses(&mut self) {
        let defined = self.defined();
        for instruction in self.blocks.iter_mut().flat_map(|block| &mut block.instructions) {
            instruction.uses.retain(|register| defined.binary_search(register).is_ok());
        }
    }
}

/// `if … { a } else { b }`, and then a merge of the two.
fn diamond() -> Function {
    let mut function = Function::default();
    let (then, otherwise) = (function.branch(0), function.branch(0));
    let merge = function.branch(then);
    function.link(otherwise, merge);
    let values = [function.compute(then, &[]), function.compute(otherwise, &[])];
    function.compute(merge, &values);
    function
}

fn main() {
    let mut folded = diamond();
    folded.fold_branch(0);
    println!("Folding a branch leaves {} blocks. A pass that only drops the jump leaves:\n", folded.blocks.len());
    let mut careless = diamond();
    careless.blocks[0].jumps.pop();
    if let Err(violation) = careless.check_invariants() {
        println!("{violation}");
    }
}
