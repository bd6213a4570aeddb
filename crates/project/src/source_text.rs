//! Reading a file's text, and saving another in the same encoding.

use std::{
    fs,
    io::{self, Read, Write},
    path::Path,
    sync::Arc,
};

use declan_base_db::{Contents, ReadError};

use crate::encoding::{Encoding, decode};

/// The largest file that is read, in bytes.
const MAX_FILE_SIZE: u64 = 64 << 20;

/// The text of a file, and how the file spelt it.
///
/// UTF-8 and UTF-16 are read with or without a byte order mark, which is no part of the text. Other
/// bytes are taken for Windows-1252. Line ends stay as they are, except that a file whose lines all
/// end in a lone carriage return is read with line feeds.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct SourceText {
    text: Arc<str>,
    encoding: Encoding,
    has_lone_returns: bool,
}

impl SourceText {
    /// Reads the file at `path`. What is no regular file, or is over 64 MiB, is refused unopened.
    pub fn read(path: &Path) -> Result<SourceText, ReadError> {
        // Opening a named pipe would wait for a writer, so look first.
        let metadata = fs::metadata(path).map_err(read_error)?;
        if metadata.is_dir() {
            return Err(ReadError::IsFolder);
        }
        if !metadata.is_file() {
            return Err(not_regular());
        }
        if metadata.len() > MAX_FILE_SIZE {
            return Err(too_large());
        }
        let file = fs::File::open(path).map_err(read_error)?;
        SourceText::fill(Vec::with_capacity(metadata.len() as usize + 1), file)
    }

    /// Reads a stream to its end, or refuses it once it passes 64 MiB.
    pub fn from_reader(reader: impl Read) -> Result<SourceText, ReadError> {
        SourceText::fill(Vec::new(), reader)
    }

    fn fill(mut bytes: Vec<u8>, reader: impl Read) -> Result<SourceText, ReadError> {
        reader.take(MAX_FILE_SIZE + 1).read_to_end(&mut bytes).map_err(read_error)?;
        if bytes.len() as u64 > MAX_FILE_SIZE {
            return Err(too_large());
        }
        let (text, encoding) = decode(&bytes).map_err(ReadError::Unreadable)?;
        // To every lexer such a file would be one line, and its first comment would hide the rest.
        // One return within a single line is more likely part of a string.
        let has_lone_returns =
            !text.contains('\n') && (text.ends_with('\r') || text.matches('\r').nth(1).is_some());
        let text = if has_lone_returns { text.replace('\r', "\n") } else { text };
        Ok(SourceText { text: text.into(), encoding, has_lone_returns })
    }

    /// The decoded text.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The text as the analysis takes it.
    pub fn contents(&self) -> Contents {
        let mut contents = Contents::new(self.text.clone());
        contents.guessed_encoding = self.encoding.guessed();
        contents
    }

    /// Spells `text` as this file would, byte order mark included. For the file's own text, that
    /// gives the file's bytes. Fails if the encoding lacks one of the characters.
    pub fn encode(&self, text: &str) -> io::Result<Vec<u8>> {
        let lacking = || io::Error::other("its encoding lacks a character; save it as UTF-8");
        let with_returns = self.has_lone_returns.then(|| text.replace('\n', "\r"));
        self.encoding.encode(with_returns.as_deref().unwrap_or(text)).ok_or_else(lacking)
    }

    /// Replaces the file at `path` with `text`, in this file's encoding.
    ///
    /// Whatever happens, the file holds either the old text or the new one. It keeps its
    /// permissions, and a symbolic link to it stays a link. A read-only file is refused.
    pub fn save(&self, path: &Path, text: &str) -> io::Result<()> {
        let bytes = self.encode(text)?;
        let target = fs::canonicalize(path)?;
        let metadata = fs::metadata(&target)?;
        if metadata.permissions().readonly() {
            return Err(io::Error::new(io::ErrorKind::PermissionDenied, "it is read-only"));
        }
        let folder = target.parent().unwrap_or(&target);
        let mut new = tempfile::Builder::new().prefix(".declan-").tempfile_in(folder)?;
        new.write_all(&bytes)?;
        #[cfg(unix)]
        {
            use std::os::unix::fs::{MetadataExt, fchown};
            // Only root may give a file away; anyone else can at most keep its group.
            _ = fchown(new.as_file(), Some(metadata.uid()), Some(metadata.gid()))
                .or_else(|_| fchown(new.as_file(), None, Some(metadata.gid())));
        }
        new.as_file().set_permissions(metadata.permissions())?;
        new.as_file().sync_all()?;
        new.persist(&target)?;
        Ok(())
    }
}

pub(crate) fn not_regular() -> ReadError {
    ReadError::Unreadable("it is not a regular file".to_owned())
}

fn too_large() -> ReadError {
    ReadError::Unreadable(format!("it is over the file size limit of {} MiB", MAX_FILE_SIZE >> 20))
}

pub(crate) fn read_error(error: io::Error) -> ReadError {
    use io::ErrorKind::{InvalidFilename, InvalidInput, NotADirectory, NotFound};
    if matches!(error.kind(), NotFound | NotADirectory | InvalidFilename | InvalidInput) {
        return ReadError::NotFound;
    }
    let reason = error.to_string();
    let reason = reason.split(" (os error").next().unwrap_or(&reason);
    ReadError::Unreadable(reason.to_lowercase())
}
