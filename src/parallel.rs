//! Spreads work over threads, and lets long work be cancelled.

use crate::model::Error;

/// More than any machine that we know of; a mistyped number must not exhaust the system.
const MOST_THREADS: usize = 1024;

/// A constant, so that a wasm build without threads holds none of rayon.
const HAS_THREADS: bool = cfg!(any(not(target_arch = "wasm32"), feature = "wasm-threads"));

/// The work was given up at a [`Checkpoint`].
#[derive(Debug)]
pub struct Cancelled;

/// Is told the rough microseconds that a step took, and may cancel the work.
pub type Checkpoint<'a> = &'a mut dyn FnMut(u64) -> Result<(), Cancelled>;

/// The threads of one run. The calling thread is one of them.
pub struct ThreadPool {
    threads: usize,
    /// Natively each run has its own pool; wasm has only the one that the page started.
    #[cfg(not(target_arch = "wasm32"))]
    pool: Option<rayon::ThreadPool>,
}

impl ThreadPool {
    pub fn new(wanted: Option<usize>) -> Result<Self, Error> {
        if let Some(count) = wanted.filter(|count| !(1..=MOST_THREADS).contains(count)) {
            let cause = format!("{count} is outside the limit of 1 to {MOST_THREADS}.");
            return Err(Error::new(cause, "Give a number in that range, or none for all cores.").at("threads"));
        }
        Self::start(wanted)
    }

    #[cfg(not(target_arch = "wasm32"))]
    fn start(wanted: Option<usize>) -> Result<Self, Error> {
        let threads = wanted.unwrap_or_else(|| std::thread::available_parallelism().map_or(1, usize::from));
        let pool = (threads > 1).then(|| rayon::ThreadPoolBuilder::new().num_threads(threads - 1).build());
        let refused = |cause| Error::new(format!("the system refused {threads} threads ({cause})."), "Ask for fewer.");
        Ok(Self { threads, pool: pool.transpose().map_err(refused)? })
    }

    #[cfg(target_arch = "wasm32")]
    fn start(wanted: Option<usize>) -> Result<Self, Error> {
        Ok(Self { threads: wanted.unwrap_or_else(|| if HAS_THREADS { rayon::current_num_threads() } else { 1 }) })
    }

    pub fn threads(&self) -> usize {
        self.threads
    }

    /// Runs `task` once for each share, which it gets with its index. The calling thread runs `meanwhile`, then the
    /// first share.
    pub fn run<Share: Send>(&self, shares: Vec<Share>, meanwhile: impl FnOnce(), task: impl Fn(usize, Share) + Sync) {
        let mut shares = shares.into_iter().enumerate();
        let own = shares.next();
        let task = &task;
        let do_own = || {
            meanwhile();
            if let Some((index, share)) = own {
                task(index, share);
            }
        };
        if !HAS_THREADS || self.threads == 1 || shares.len() == 0 {
            do_own();
            return shares.for_each(|(index, share)| task(index, share));
        }
        self.scope(|scope| {
            shares.for_each(|(index, share)| scope.spawn(move |_| task(index, share)));
            do_own();
        });
    }

    fn scope<'scope>(&self, body: impl FnOnce(&rayon::Scope<'scope>)) {
        #[cfg(not(target_arch = "wasm32"))]
        if let Some(pool) = &self.pool {
            return pool.in_place_scope(body);
        }
        rayon::in_place_scope(body);
    }

    /// Splits `items` round-robin into one share for each thread.
    pub fn distribute<Item>(&self, items: impl IntoIterator<Item = Item>) -> Vec<Vec<Item>> {
        let mut shares: Vec<Vec<Item>> = Vec::new();
        for (index, item) in items.into_iter().enumerate() {
            if index < self.threads {
                shares.push(Vec::new());
            }
            shares[index % self.threads].push(item);
        }
        shares
    }

    /// `change` applied to every item, in order, on all threads.
    pub fn map<Item: Sync, Output: Send>(
        &self,
        items: &[Item],
        change: impl Fn(&Item) -> Output + Sync,
    ) -> Vec<Output> {
        let mut outputs: Vec<Option<Output>> = items.iter().map(|_| None).collect();
        let work = |_, share: Vec<(&Item, &mut Option<Output>)>| {
            share.into_iter().for_each(|(item, output)| *output = Some(change(item)));
        };
        self.run(self.distribute(items.iter().zip(&mut outputs)), || (), work);
        outputs.into_iter().flatten().collect()
    }
}
