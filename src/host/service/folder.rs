//! A folder of objects. A known object costs one lookup. An unknown one waits, with no worker, for
//! the next scan, which all such requests share. One thread scans, and rests in between, so misses
//! cannot take more than a small part of one core.

use std::path::{Path, PathBuf};
use std::sync::{Arc, PoisonError, RwLock, mpsc};
use std::thread;
use std::time::Instant;

use prometheus_client::metrics::counter::Counter;
use tokio::sync::watch;

use super::index::{Index, Scanner};
use crate::error::{Error, ErrorKind, IoContext, Result};
use crate::limits;

pub struct Folder {
    pub path: PathBuf,
    pub scans: Counter,
    /// From the last scan that succeeded.
    index: RwLock<Arc<Index>>,
    /// When the last scan started, and what went wrong with it.
    last_scan: watch::Sender<(Instant, Option<String>)>,
    /// Wakes the scanning thread. Dropping it ends that thread.
    wanted: mpsc::SyncSender<()>,
}

impl Folder {
    pub fn open(path: &Path) -> Result<Arc<Folder>> {
        let (mut scanner, started) = (Scanner::default(), Instant::now());
        let (wanted, wishes) = mpsc::sync_channel(1);
        let folder = Arc::new(Folder {
            path: path.to_owned(),
            scans: Counter::default(),
            index: RwLock::new(Arc::new(scanner.scan(path).or_cannot("list", path)?)),
            last_scan: watch::Sender::new((started, None)),
            wanted,
        });
        let weak = Arc::downgrade(&folder);
        let keep_scanning = move || {
            while wishes.recv().is_ok()
                && let Some(started) = weak.upgrade().map(|folder| folder.scan(&mut scanner))
            {
                let (least, most) = limits::SERVICE_SCAN_REST_TIMES;
                thread::sleep((started.elapsed() * limits::SERVICE_SCAN_REST).clamp(least, most));
            }
        };
        thread::Builder::new().spawn(keep_scanning).or_cannot("watch", path)?;
        Ok(folder)
    }

    pub fn index(&self) -> Arc<Index> {
        self.index.read().unwrap_or_else(PoisonError::into_inner).clone()
    }

    /// The index from a scan that starts after this call.
    pub async fn rescan(&self) -> Result<Arc<Index>> {
        let (asked, mut scans) = (Instant::now(), self.last_scan.subscribe());
        // If the channel is full, a scan is wanted already and has not started.
        let _ = self.wanted.try_send(());
        let scan = scans.wait_for(|&(started, _)| started >= asked).await;
        match scan.ok().and_then(|scan| scan.1.clone()) {
            Some(why) => Err(Error::new(ErrorKind::Io, why)),
            None => Ok(self.index()),
        }
    }

    /// Returns when it started.
    fn scan(&self, scanner: &mut Scanner) -> Instant {
        let started = Instant::now();
        let fault = match scanner.scan(&self.path) {
            Ok(index) => {
                let mut current = self.index.write().unwrap_or_else(PoisonError::into_inner);
                let old = std::mem::replace(&mut *current, Arc::new(index));
                // Freeing a large index takes too long to do under the lock.
                drop((current, old));
                None
            }
            Err(error) => Some(cannot_list(&error)),
        };
        self.scans.inc();
        self.last_scan.send_replace((started, fault));
        started
    }
}

pub fn cannot_list(error: &std::io::Error) -> String {
    format!("cannot list the folder of objects: {error}")
}
