//! What checks cost: no allocation when they pass, and no code when they are off.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::path::{Path, PathBuf};
use std::process::Command;

use ogo::{Invariant, Queryable, assert_holds, assert_never, ogo_invariant};

thread_local!(static ALLOCATIONS: Cell<usize> = const { Cell::new(0) });

struct Counting;

// SAFETY: every call is passed on to the system's allocator.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        ALLOCATIONS.set(ALLOCATIONS.get() + 1);
        // SAFETY: the caller's promise.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        // SAFETY: the caller's promise.
        unsafe { System.dealloc(block, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Counting = Counting;

#[derive(Queryable)]
#[ogo_invariant(never = "MATCH (n:Branch)-[:low]->()-[:low|high*0..]->(d) WHERE d.key >= n.key RETURN n.key, d")]
#[ogo_invariant(holds = "MATCH (n:Branch) RETURN count(n) = 4095")]
struct Branch {
    key: u32,
    low: Option<Box<Branch>>,
    high: Option<Box<Branch>>,
}

fn balanced(from: u32, to: u32) -> Option<Box<Branch>> {
    let key = from.midpoint(to);
    (from < to).then(|| Box::new(Branch { key, low: balanced(from, key), high: balanced(key + 1, to) }))
}

#[test]
fn passing_checks_over_a_balanced_tree_allocate_nothing() {
    let tree = balanced(0, 4095).unwrap();
    let before = ALLOCATIONS.get();
    tree.check_invariants().unwrap();
    assert_never!("MATCH (n:Branch)-[:high]->()-[:low|high*0..]->(d) WHERE d.key <= n.key", tree, "{}", before);
    assert_never!("MATCH (n:Branch)-[:low|high*]->(n)", tree);
    assert_holds!("MATCH (n:Branch) RETURN max(n.key) < $2", tree, 4095);
    assert_eq!(ALLOCATIONS.get(), before);
}

/// Builds `programs/checked.rs` against the library that this test was built with, which is the newest that links.
fn build(name: &str, flags: &[&str]) -> PathBuf {
    let (this, program) = (std::env::current_exe().unwrap(), Path::new(env!("CARGO_TARGET_TMPDIR")).join(name));
    let folder = this.parent().unwrap();
    let is_ogo = |name: &str| name.starts_with("libogo-") && name.ends_with(".rlib");
    let files = folder.read_dir().unwrap().map(Result::unwrap);
    let mut libraries: Vec<_> = files.filter(|file| is_ogo(&file.file_name().to_string_lossy())).collect();
    libraries.sort_by_key(|file| std::cmp::Reverse(file.metadata().unwrap().modified().unwrap()));
    let mut errors = String::new();
    for library in libraries {
        let output = Command::new(std::env::var_os("RUSTC").unwrap_or("rustc".into()))
            .args(["--edition=2024", "tests/invariants/programs/checked.rs"])
            .args([format!("-Ldependency={}", folder.display()), format!("--extern=ogo={}", library.path().display())])
            .args(flags)
            .arg("-o")
            .arg(&program)
            .output()
            .unwrap();
        if output.status.success() {
            return program;
        }
        errors += &String::from_utf8_lossy(&output.stderr);
    }
    panic!("the program does not build:\n{errors}")
}

fn markers_in(program: &Path) -> Vec<&'static str> {
    let bytes = std::fs::read(program).unwrap();
    let text = String::from_utf8_lossy(&bytes);
    let markers =
        ["marker of holds", "marker of never", "marker of the message", "marker of the type", "marker that stays"];
    markers.into_iter().filter(|marker| text.contains(marker)).collect()
}

#[test]
fn a_release_binary_holds_no_trace_of_debug_checks() {
    let release = build("checked-release", &["-Copt-level=3"]);
    assert_eq!(markers_in(&release), ["marker that stays"]);
    assert!(Command::new(release).arg("method").status().unwrap().success());
}

#[test]
fn a_debug_binary_holds_them_and_panics_at_the_users_line() {
    let debug = build("checked-debug", &[]);
    assert_eq!(markers_in(&debug).len(), 5);
    for (argument, code) in [("method", "pub fn set"), ("assertion", "debug_assert_never!")] {
        let line = 1 + include_str!("programs/checked.rs").lines().position(|line| line.contains(code)).unwrap();
        let errors = String::from_utf8(Command::new(&debug).arg(argument).output().unwrap().stderr).unwrap();
        assert!(errors.contains(&format!("checked.rs:{line}:")), "{errors}");
    }
}
