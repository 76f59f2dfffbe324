//! The names that have a meaning of their own before a `(`. They are not reserved.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Function {
    Len,
    Fill,
    File,
}

impl Function {
    pub const ALL: [(&str, Function); 3] =
        [("len", Function::Len), ("fill", Function::Fill), ("file", Function::File)];

    /// The function spelt `text`, in any letter case.
    pub fn parse(text: &str) -> Option<Function> {
        let mut all = Function::ALL.into_iter();
        all.find(|(spelling, _)| spelling.eq_ignore_ascii_case(text)).map(|(_, found)| found)
    }
}
