//! The URLs that users give.

use hyper::Uri;
use url::Url;

/// An `http://` or `https://` URL that has no query.
pub fn parse_url(text: &str) -> Option<Url> {
    // A browser takes a backslash for a slash, and so the domain in `DOMAIN\user@` for the host.
    let mut url = Url::parse(&text.replace('\\', "%5C")).ok()?;
    url.set_fragment(None);
    let is_valid = text.contains("://")
        && matches!(url.scheme(), "http" | "https")
        && url.port() != Some(0)
        && url.query().is_none()
        && url.as_str().parse::<Uri>().is_ok();
    is_valid.then_some(url)
}

/// What a message may show of `text`. It need not be a URL, so a password may hold anything, and
/// all before the last `@` is left out.
pub fn without_password(text: &str) -> String {
    let Some((before, after)) = text.rsplit_once('@') else { return text.to_owned() };
    match before.split_once("://") {
        Some((scheme, _)) if scheme.chars().all(char::is_alphanumeric) => {
            format!("{scheme}://{after}")
        }
        _ => after.to_owned(),
    }
}
