//! The console window that Windows opens for a program that is started by a double click.
//!
//! The program is built as a console program, because a shell neither waits for the other kind nor shows its output.

/// Closes the console if it was opened for this program alone. Returns whether it did.
#[cfg(windows)]
pub fn close_if_unused() -> bool {
    use std::io::{IsTerminal, stderr, stdin, stdout};
    use windows_sys::Win32::System::Console::{
        FreeConsole, GetConsoleProcessList, STD_ERROR_HANDLE, STD_INPUT_HANDLE, STD_OUTPUT_HANDLE,
        SetStdHandle,
    };
    let mut process = 0;
    // SAFETY: the list has room for the one entry that is asked for.
    let has_company = unsafe { GetConsoleProcessList(&mut process, 1) } != 1;
    // Whoever redirects a stream is a script, and must not be kept waiting by a dialog.
    let is_redirected =
        !(stdin().is_terminal() && stdout().is_terminal() && stderr().is_terminal());
    if has_company || is_redirected {
        return false;
    }
    // SAFETY: the calls touch no memory. The handles are cleared, because Windows may reuse their values for files.
    unsafe {
        for stream in [STD_INPUT_HANDLE, STD_OUTPUT_HANDLE, STD_ERROR_HANDLE] {
            SetStdHandle(stream, std::ptr::null_mut());
        }
        FreeConsole() != 0
    }
}

#[cfg(not(windows))]
pub fn close_if_unused() -> bool {
    false
}

/// Without a console, this is the only way to tell why the viewer does not open.
pub fn show_in_a_dialog(error: &str) {
    rfd::MessageDialog::new()
        .set_level(rfd::MessageLevel::Error)
        .set_title("curvescope cannot go on")
        .set_description(error)
        .show();
}
