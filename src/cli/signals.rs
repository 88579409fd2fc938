//! Handles the signals that end the program, so that no text is lost and no partial file is left.

/// The exit code that a shell reports for Ctrl-C.
const INTERRUPTED: i32 = 130;

/// On a signal that ends the program, unsaved text is kept and unfinished files are removed.
pub fn guard_files() {
    #[cfg(unix)]
    let outlives_hangup = unix::is_ignored(libc::SIGHUP);
    _ = ctrlc::set_handler(|| {
        crate::host::desktop::drafts::rescue_text();
        crate::host::desktop::atomic::abandon_all_and_exit(INTERRUPTED)
    });
    #[cfg(unix)]
    {
        // `nohup` had set SIGHUP to be ignored, and installing the handler has undone that.
        if outlives_hangup {
            unix::ignore(libc::SIGHUP);
        }
        unix::OTHER_ENDS
            .into_iter()
            .for_each(unix::treat_as_sigterm);
        // A limit on file size should fail the write, as a full disk does, and not end the process.
        unix::ignore(libc::SIGXFSZ);
    }
}

#[cfg(unix)]
mod unix {
    /// These end a process too, but `ctrlc` leaves them alone. Ctrl+\ sends the first.
    pub const OTHER_ENDS: [libc::c_int; 5] = [
        libc::SIGQUIT,
        libc::SIGXCPU,
        libc::SIGALRM,
        libc::SIGUSR1,
        libc::SIGUSR2,
    ];

    pub fn treat_as_sigterm(signal: libc::c_int) {
        extern "C" fn pass_on(_: libc::c_int) {
            // SAFETY: a signal handler may call `raise`.
            unsafe { libc::raise(libc::SIGTERM) };
        }
        // SAFETY: the handler touches no memory.
        unsafe { libc::signal(signal, pass_on as *const () as libc::sighandler_t) };
    }

    pub fn is_ignored(signal: libc::c_int) -> bool {
        // SAFETY: zeroes are a valid `sigaction`, and without a new action the call only reads.
        unsafe {
            let mut action: libc::sigaction = std::mem::zeroed();
            libc::sigaction(signal, std::ptr::null(), &mut action) == 0
                && action.sa_sigaction == libc::SIG_IGN
        }
    }

    pub fn ignore(signal: libc::c_int) {
        // SAFETY: ignoring a signal installs no handler.
        unsafe { libc::signal(signal, libc::SIG_IGN) };
    }
}
