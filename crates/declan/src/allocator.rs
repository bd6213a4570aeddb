//! The allocator, and how it is fitted under a cap on address space.

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

/// Under a cap such as `ulimit -v`, starts the program anew with an allocator that reserves little
/// at a time. It takes 1 GiB before `main` where it can, which may leave no room for a stack, and
/// only the environment can tell it otherwise.
#[cfg(target_os = "linux")]
pub fn fit_under_cap() {
    use std::{env, fs, os::unix::process::CommandExt, process::Command};

    const RESERVE: &str = "MIMALLOC_ARENA_RESERVE";
    let limits = fs::read_to_string("/proc/self/limits").unwrap_or_default();
    let cap = limits.lines().find_map(|it| it.strip_prefix("Max address space"));
    let is_capped = cap.is_some_and(|it| !it.trim_start().starts_with("unlimited"));
    if is_capped
        && env::var_os(RESERVE).is_none()
        && let Ok(program) = env::current_exe()
    {
        // It returns only if it fails, and then this process does as well as it can.
        _ = Command::new(program).args(env::args_os().skip(1)).env(RESERVE, "64MiB").exec();
    }
}

#[cfg(not(target_os = "linux"))]
pub fn fit_under_cap() {}
