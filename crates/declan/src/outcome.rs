//! How a command ends.

/// The exit status. The worse of two sorts last.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    Success = 0,
    /// The program has an error, or the question has no answer.
    Failure = 1,
    /// declan could not do the job.
    Trouble = 2,
}

impl Status {
    pub fn failure_if(failed: bool) -> Status {
        if failed { Status::Failure } else { Status::Success }
    }
}

/// An error is printed, and ends the process with [`Status::Trouble`].
pub type Outcome<T = Status> = Result<T, Box<dyn std::error::Error>>;
