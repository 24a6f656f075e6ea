//! Reads cases from standard input, and prints their report. WebAssembly has no input, so there `run.mjs`
//! passes both through its memory.

use std::io::Read;

fn main() -> std::io::Result<()> {
    let mut cases = Vec::new();
    std::io::stdin().read_to_end(&mut cases)?;
    print!("{}", hullkit_cross::report(&cases));
    Ok(())
}

#[cfg(target_arch = "wasm32")]
#[expect(unsafe_code, reason = "an export needs its plain name")]
mod exports {
    static BYTES: std::sync::Mutex<Vec<u8>> = std::sync::Mutex::new(Vec::new());

    /// Sets the buffer's length, and returns its address.
    #[unsafe(no_mangle)]
    extern "C" fn buffer(len: usize) -> *mut u8 {
        let mut bytes = BYTES.lock().expect("there is one thread");
        bytes.resize(len, 0);
        bytes.as_mut_ptr()
    }

    /// Replaces the cases in the buffer with their report, and returns its length.
    #[unsafe(no_mangle)]
    extern "C" fn report() -> usize {
        let mut bytes = BYTES.lock().expect("there is one thread");
        *bytes = hullkit_cross::report(&bytes).into_bytes();
        bytes.len()
    }
}
