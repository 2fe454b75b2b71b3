//! The guards that a query holds.
//!
//! Each borrow, lock and upgraded `Weak` is kept in a frame until the query ends, so every reference that the query has
//! seen stays valid whatever the user's code does meanwhile. A frame counts on its parent, the frame that keeps the
//! guarded cell itself alive, and so guards are always dropped from the inside out.

use alloc::{rc::Rc, vec::Vec};
use core::any::TypeId;
use core::cell::{Cell, OnceCell, RefCell, UnsafeCell};
use core::marker::PhantomData;
use core::mem::{self, ManuallyDrop, MaybeUninit};
use core::ops::Deref;
use core::ptr::{self, NonNull};

use super::Ref;
use crate::context::Context;
use crate::sparse::Sparse;

/// A guard that can be moved into a frame.
///
/// # Safety
///
/// `deref` always gives the same reference, which stays valid until the guard is dropped, even if it is moved. The
/// guard borrows nothing but the cell that it was taken from.
pub unsafe trait StableGuard: Deref {}

// SAFETY: the referent is elsewhere, and is borrowed for longer than the reference exists.
unsafe impl<T: ?Sized> StableGuard for &T {}

/// How a reference was reached: the innermost frame on the way from the root, if any, and some flags.
#[derive(Clone, Copy)]
pub struct Way<'q>(*const Frame, PhantomData<&'q Context>);

/// The reference is valid only while a guard is held or the query runs.
const GUARDED: usize = 1;
/// The reference comes from a value that the result may outlive.
const TRANSIENT: usize = 2;
/// The reference does not come from the roots, so what is proved of their types says nothing of it.
const FOREIGN: usize = 4;
/// The reference's type may not have the generic arguments that the owners on this way would give it.
const ESTRANGED: usize = 8;
const FLAGS: usize = GUARDED | TRANSIENT | FOREIGN | ESTRANGED;

impl<'q> Way<'q> {
    pub(super) const ROOT: Self = Self(ptr::null(), PhantomData);
    pub(super) const FOREIGN: Self = Self(ptr::without_provenance(FOREIGN), PhantomData);
    pub(super) const TRANSIENT: Self = Self(ptr::without_provenance(FLAGS), PhantomData);

    /// Whether the reference lives as long as the root does.
    #[inline(always)]
    pub fn is_plain(self) -> bool {
        self.0.addr() & GUARDED == 0
    }

    /// Ways with equal tokens have the same owners.
    #[inline(always)]
    pub(crate) fn token(self) -> usize {
        self.0.addr()
    }

    /// Whether no guard lies between the two.
    #[cfg(feature = "store")]
    pub(crate) fn is_beside(self, other: Self) -> bool {
        (self.token() ^ other.token()) & !FLAGS == 0
    }

    #[inline(always)]
    pub(crate) fn is_estranged(self) -> bool {
        self.0.addr() & ESTRANGED != 0
    }

    #[inline(always)]
    pub(super) fn guarded(self) -> Self {
        Self(self.0.map_addr(|address| address | GUARDED), PhantomData)
    }

    #[inline(always)]
    pub(super) fn foreign(self) -> Self {
        Self(self.0.map_addr(|address| address | FOREIGN), PhantomData)
    }

    #[inline(always)]
    pub(super) fn estranged(self) -> Self {
        Self(self.0.map_addr(|address| address | ESTRANGED), PhantomData)
    }

    #[inline(always)]
    pub(crate) fn is_foreign(self) -> bool {
        self.0.addr() & FOREIGN != 0
    }

    #[inline(always)]
    pub(super) fn is_transient(self) -> bool {
        self.0.addr() & TRANSIENT != 0
    }

    #[inline(always)]
    fn through(frame: &'q Frame, flags: usize) -> Self {
        Self(ptr::from_ref(frame).map_addr(|address| address | flags & FLAGS), PhantomData)
    }

    #[inline(always)]
    fn frame(self) -> Option<&'q Frame> {
        // SAFETY: a way is made only from a frame of a context that is borrowed for `'q`.
        unsafe { self.0.map_addr(|address| address & !FLAGS).as_ref() }
    }

    /// Its frame, unless that is in the context itself and so cannot be used past the end of the query.
    #[inline(always)]
    fn lasting_frame(self) -> Option<&'q Frame> {
        self.frame().filter(|frame| frame.is_in_table)
    }

    /// The nearest value of type `O` that [`Context::enclose`] put on this way. Lifetimes in `O` are not checked.
    #[inline(always)]
    pub(crate) fn enclosing<O: 'q>(self) -> Option<Ref<'q, O>> {
        let (nearest, kind) = (self.frame()?, typeid::of::<&O>());
        let frame = if nearest.kind == kind {
            nearest
        } else {
            core::hint::cold_path();
            nearest.outwards_to(kind)?
        };
        // SAFETY: the frame holds a `&O`, and has not been released because the query is running.
        let owner = unsafe { frame.target::<&O>() };
        if self.is_plain() && ptr::eq(frame, nearest) {
            // The same way as below, in a form that the optimiser can carry through a loop.
            return Some(Ref::new(owner, self));
        }
        Some(Ref::new(owner, Self::through(frame, frame.parent.get().addr() | self.0.addr() & (FOREIGN | ESTRANGED))))
    }
}

// The alignment leaves room for the flags of a way.
#[repr(align(16))]
struct Frame {
    /// The address of the cell.
    source: usize,
    /// The type of the guard.
    kind: TypeId,
    drop: unsafe fn(*mut ()),
    guard: UnsafeCell<MaybeUninit<[usize; 3]>>,
    parent: Cell<*const Frame>,
    /// Whether it is a user of its parent. If not, the parent may be gone once the query has ended.
    uses_parent: Cell<bool>,
    is_in_table: bool,
    /// The running query, the frames inside this one, and the pins on it.
    users: Cell<usize>,
    older: *const Frame,
    /// The next frame under the same entry of the index.
    nearby: Cell<Option<NonNull<Frame>>>,
}

/// # Safety
///
/// `guard` is a `G` that is not used again.
unsafe fn drop_guard<G>(guard: *mut ()) {
    // SAFETY: as the caller promises.
    unsafe { guard.cast::<G>().drop_in_place() }
}

impl Frame {
    #[inline(always)]
    fn new<G>(source: usize, parent: Way<'_>, guard: G) -> Self {
        const { assert!(size_of::<G>() <= size_of::<[usize; 3]>() && align_of::<G>() <= align_of::<usize>()) };
        let mut storage = MaybeUninit::<[usize; 3]>::uninit();
        // SAFETY: the size and alignment were just checked.
        unsafe { storage.as_mut_ptr().cast::<G>().write(guard) };
        Self {
            source,
            kind: typeid::of::<G>(),
            drop: drop_guard::<G>,
            guard: UnsafeCell::new(storage),
            parent: Cell::new(parent.0),
            uses_parent: Cell::new(parent.lasting_frame().inspect(|parent| parent.add_user()).is_some()),
            is_in_table: false,
            users: Cell::new(1),
            older: ptr::null(),
            nearby: Cell::new(None),
        }
    }

    /// The parent that it keeps alive.
    #[inline(always)]
    fn used_parent(&self) -> Option<&Self> {
        if self.uses_parent.get() { self.parent().frame() } else { None }
    }

    #[inline]
    fn outwards_to(&self, kind: TypeId) -> Option<&Self> {
        core::iter::successors(Some(self), |frame| frame.parent().frame()).find(|frame| frame.kind == kind)
    }

    #[inline(always)]
    fn parent(&self) -> Way<'_> {
        Way(self.parent.get(), PhantomData)
    }

    /// # Safety
    ///
    /// The frame holds a `G`, up to lifetimes, and has a user for as long as the result is in use.
    #[inline(always)]
    unsafe fn target<'q, G: StableGuard + 'q>(&self) -> &'q G::Target {
        // SAFETY: as the caller promises.
        unsafe { &*self.guard.get().cast::<G>() }
    }

    #[inline]
    fn add_user(&self) {
        // Pins can be leaked without allocating, so a narrow count could wrap.
        self.users.set(self.users.get().checked_add(1).expect("too many references to one node"));
    }
}

/// Takes a user from a frame and drops the guards that then have none, outwards. It goes on if a drop panics.
struct Release<'t>(Option<&'t Frame>);

impl Drop for Release<'_> {
    fn drop(&mut self) {
        while let Some(frame) = self.0.take() {
            frame.users.set(frame.users.get() - 1);
            if frame.users.get() == 0 {
                let mut rest = Release(frame.used_parent());
                // SAFETY: the last user is gone, so this runs once; the parent, still counted, keeps the cell alive.
                unsafe { (frame.drop)(frame.guard.get().cast()) };
                self.0 = rest.0.take();
                mem::forget(rest);
            }
        }
    }
}

/// Gives up the query's use of a frame and of all older ones. It goes on if a drop panics.
struct ReleaseAll<'t>(Option<&'t Frame>);

impl Drop for ReleaseAll<'_> {
    fn drop(&mut self) {
        while let Some(frame) = self.0.take() {
            let mut rest = ReleaseAll(Way(frame.older, PhantomData).frame());
            drop(Release(Some(frame)));
            self.0 = rest.0.take();
            mem::forget(rest);
        }
    }
}

#[derive(Default)]
struct Table {
    /// No chunk grows past its first capacity, so frames never move.
    chunks: Vec<Vec<Frame>>,
    newest: *const Frame,
    /// Filled on demand: a query that meets each cell once needs no index.
    by_source: Sparse<Option<NonNull<Frame>>>,
    newest_indexed: *const Frame,
}

impl Table {
    #[inline]
    fn push(&mut self, frame: Frame) -> *const Frame {
        let full = self.chunks.last().map_or(Some(4), |last| (last.len() == last.capacity()).then_some(last.len()));
        if let Some(size) = full {
            self.chunks.push(Vec::with_capacity((size * 2).min(4096)));
        }
        let chunk = self.chunks.last_mut().expect("one was just added");
        chunk.push(frame);
        self.newest = chunk.as_ptr().wrapping_add(chunk.len() - 1);
        self.newest
    }

    #[inline(always)]
    fn find(&mut self, source: usize, kind: TypeId) -> Option<NonNull<Frame>> {
        // SAFETY: only ever given frames of this table.
        let read = |frame: NonNull<Frame>| unsafe { frame.as_ref() };
        let indexed = mem::replace(&mut self.newest_indexed, self.newest);
        let mut next = self.newest;
        while let Some(frame) = NonNull::new(next.cast_mut()).filter(|_| next != indexed) {
            self.by_source.load += 1;
            read(frame).nearby.set(self.by_source.update(read(frame).source / GRAIN, |_| Some(frame)));
            next = read(frame).older;
        }
        let mut candidates =
            core::iter::successors(self.by_source.get(source / GRAIN), |&frame| read(frame).nearby.get());
        candidates.find(|&frame| read(frame).source == source && read(frame).kind == kind)
    }
}

/// Cells within this many bytes share an entry of the index.
const GRAIN: usize = 64;

/// The frames of one query.
#[derive(Default)]
pub(crate) struct Frames {
    /// The first owner of an arena, if no other frame is on the way to it. Most queries need no more than this.
    first_owner: OnceCell<Frame>,
    table: ManuallyDrop<OnceCell<Rc<RefCell<Table>>>>,
}

impl Drop for Frames {
    #[inline(always)]
    fn drop(&mut self) {
        if let Some(table) = self.table.take() {
            end_query(table);
        }
    }
}

#[inline(never)]
fn end_query(table: Rc<RefCell<Table>>) {
    let newest = {
        let mut table = table.borrow_mut();
        table.by_source = Sparse::default();
        table.newest
    };
    drop(ReleaseAll(Way(newest, PhantomData).frame()));
}

impl Context {
    /// What is behind `cell`, if this query already holds a guard of type `G` on it.
    #[inline]
    pub(crate) fn held<'q, C: ?Sized, G: StableGuard + 'q>(&'q self, cell: Ref<'q, C>) -> Option<Ref<'q, G::Target>> {
        let frame = self.find_frame(cell.address(), typeid::of::<G>(), cell.way())?;
        let by_another_way = (frame.parent.get().addr() ^ cell.way().0.addr()) & !FLAGS != 0;
        let flags = cell.way().0.addr() | GUARDED | if by_another_way { ESTRANGED } else { 0 };
        // SAFETY: the frame holds a `G` taken from this very cell, and the query is one of its users.
        Some(Ref::new(unsafe { frame.target::<G>() }, Way::through(frame, flags)))
    }

    /// Keeps `guard`, which was taken from `cell`, until the query and all results that need it are gone.
    #[inline]
    pub(crate) fn hold<'q, C: ?Sized, G: StableGuard + 'q>(&'q self, cell: Ref<'q, C>, guard: G) -> Ref<'q, G::Target> {
        let frame = self.push_frame(cell.address(), cell.way(), guard);
        // SAFETY: the frame was just given a `G`, and the query is one of its users.
        Ref::new(unsafe { frame.target::<G>() }, Way::through(frame, cell.way().0.addr() | GUARDED))
    }

    /// Puts `owner` on the way to all that is reached through the result, for [`Way::enclosing`] to find.
    #[inline(always)]
    pub(crate) fn enclose<'q, O>(&'q self, owner: Ref<'q, O>) -> Ref<'q, O> {
        let (source, way, kind) = (owner.address(), owner.way(), typeid::of::<&O>());
        let frame = match self.frames.first_owner.get() {
            Some(first) if first.source == source && first.kind == kind => first,
            None if way.frame().is_none() && !way.is_transient() && self.frames.table.get().is_none() => {
                self.frames.first_owner.get_or_init(|| Frame::new(source, way, owner.get()))
            }
            _ => self.owner_in_table(owner),
        };
        Ref::new(owner.get(), Way::through(frame, way.0.addr()))
    }

    #[inline(never)]
    fn owner_in_table<'q, O>(&'q self, owner: Ref<'q, O>) -> &'q Frame {
        let (source, way) = (owner.address(), owner.way());
        self.find_frame(source, typeid::of::<&O>(), way).unwrap_or_else(|| self.push_frame(source, way, owner.get()))
    }

    #[inline(always)]
    fn find_frame<'q>(&'q self, source: usize, kind: TypeId, way: Way<'q>) -> Option<&'q Frame> {
        let found = self.frames.table.get()?.borrow_mut().find(source, kind)?;
        // SAFETY: the context keeps its table.
        let frame = unsafe { found.as_ref() };
        // A result may come to pin this frame, so it must hang from the root and not from a transient value.
        if frame.parent().is_transient() && !way.is_transient() {
            let former = Release(frame.used_parent());
            frame.uses_parent.set(way.lasting_frame().inspect(|parent| parent.add_user()).is_some());
            frame.parent.set(way.0);
            drop(former);
        }
        Some(frame)
    }

    #[inline]
    fn push_frame<'q, G>(&'q self, source: usize, parent: Way<'q>, guard: G) -> &'q Frame {
        let mut table = self.frames.table.get_or_init(Rc::default).borrow_mut();
        let frame = Frame { is_in_table: true, older: table.newest, ..Frame::new(source, parent, guard) };
        // SAFETY: frames never move, and the context keeps its table.
        unsafe { &*table.push(frame) }
    }

    /// Keeps the guards on `way` past the end of the query.
    pub(super) fn pin(&self, way: Way<'_>) -> Option<Pin> {
        let (frame, table) = (way.lasting_frame()?, self.frames.table.get()?);
        frame.add_user();
        Some(Pin { frame: frame.into(), table: Rc::clone(table) })
    }
}

/// A use of a frame by a result.
pub(super) struct Pin {
    frame: NonNull<Frame>,
    table: Rc<RefCell<Table>>,
}

impl Pin {
    fn frame(&self) -> &Frame {
        // SAFETY: `table` keeps the frame's memory.
        unsafe { self.frame.as_ref() }
    }
}

impl Clone for Pin {
    fn clone(&self) -> Self {
        self.frame().add_user();
        Self { frame: self.frame, table: Rc::clone(&self.table) }
    }
}

impl Drop for Pin {
    fn drop(&mut self) {
        drop(Release(Some(self.frame())));
    }
}
