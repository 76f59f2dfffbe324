//! Tables of a flatbuffer, read by the numbers of their fields. Planus checks each offset.

use planus::errors::ErrorKind;
use planus::{SliceWithStartOffset, TableRead, Vector, VectorRead, table_reader};

use crate::import::ImportError;
use crate::import::tflite::{Result, damaged};

/// A table that the file leaves out reads as one whose fields all have their defaults.
#[derive(Clone, Copy)]
pub struct Table<'a> {
    file: &'a [u8],
    fields: Option<table_reader::Table<'a>>,
}

/// A vector of tables.
#[derive(Clone, Copy)]
pub struct Tables<'a> {
    file: &'a [u8],
    start: usize,
    pub count: usize,
}

/// Reads as the place of the field in the file.
struct Place(usize);

impl TableRead<'_> for Place {
    fn from_buffer(table: SliceWithStartOffset, at: usize) -> std::result::Result<Self, ErrorKind> {
        Ok(Place(table.offset_from_start + at))
    }
}

impl<'a> Table<'a> {
    pub fn root(file: &'a [u8]) -> Result<Table<'a>> {
        Table::follow(file, 0)
    }

    fn follow(file: &'a [u8], place: usize) -> Result<Table<'a>> {
        let whole = SliceWithStartOffset { buffer: file, offset_from_start: 0 };
        let fields = table_reader::Table::from_buffer(whole, place).map_err(|_| leads_outside())?;
        Ok(Table { file, fields: Some(fields) })
    }

    pub fn is_present(self) -> bool {
        self.fields.is_some()
    }

    fn field<T: TableRead<'a>>(self, field: usize) -> Result<Option<T>> {
        let read = self.fields.map_or(Ok(None), |fields| fields.access(field, "", ""));
        read.map_err(|_| leads_outside())
    }

    pub fn scalar_or<T: TableRead<'a>>(self, field: usize, default: T) -> Result<T> {
        Ok(self.field(field)?.unwrap_or(default))
    }

    pub fn scalar<T: TableRead<'a> + Default>(self, field: usize) -> Result<T> {
        self.scalar_or(field, T::default())
    }

    /// A string, or a vector of bytes.
    pub fn bytes(self, field: usize) -> Result<&'a [u8]> {
        self.scalar(field)
    }

    pub fn vector<T: VectorRead<'a>>(self, field: usize) -> Result<Vector<'a, T>> {
        self.scalar_or(field, Vector::new_empty())
    }

    pub fn table(self, field: usize) -> Result<Table<'a>> {
        match self.field(field)? {
            Some(Place(place)) => Table::follow(self.file, place),
            None => Ok(Table { file: self.file, fields: None }),
        }
    }

    pub fn tables(self, field: usize) -> Result<Tables<'a>> {
        // This shows that the whole vector is inside the file, so the sum below cannot overflow.
        let count = self.vector::<u32>(field)?.len();
        let place = self.field(field)?.map_or(0, |Place(place)| place);
        let start = place + self.scalar::<u32>(field)? as usize + size_of::<u32>();
        Ok(Tables { file: self.file, start, count })
    }
}

impl<'a> Tables<'a> {
    /// `noun` says what the tables are, for the error.
    pub fn get(self, index: impl Into<i64>, noun: &str) -> Result<Table<'a>> {
        let index = index.into();
        match usize::try_from(index) {
            Ok(at) if at < self.count => Table::follow(self.file, self.start + 4 * at),
            _ => Err(damaged(format_args!("it has no {noun} {index}"))),
        }
    }
}

fn leads_outside() -> ImportError {
    damaged("it is cut short, or an offset in it leads nowhere")
}
