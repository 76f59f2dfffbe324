//! URLs, with their passwords taken out.

use base64::Engine;
use base64::prelude::BASE64_STANDARD;
use hyper::Uri;
use hyper::header::HeaderValue;
use percent_encoding::percent_decode_str;

/// An `http://` or `https://` URL that has no query.
#[derive(Clone, Debug)]
pub struct Url {
    /// Without the user and the password.
    pub uri: Uri,
    /// Those, as a header for basic authentication that `Debug` does not show.
    pub login: Option<HeaderValue>,
}

impl Url {
    pub fn parse(text: &str) -> Option<Url> {
        let (scheme, rest) = text.split_once("://")?;
        let (authority, path) = rest.split_at(rest.find(['/', '?', '#']).unwrap_or(rest.len()));
        let (login, place) = authority.rsplit_once('@').unzip();
        let place = place.unwrap_or(authority);
        let uri: Uri = format!("{}://{place}{path}", scheme.to_ascii_lowercase()).parse().ok()?;
        let host = uri.host().filter(|host| !host.is_empty())?;
        let is_valid = matches!(uri.scheme_str(), Some("http" | "https"))
            && (place == host || uri.port_u16().is_some_and(|port| port != 0))
            && uri.query().is_none();
        is_valid.then(|| Url { uri, login: login.map(basic_authentication) })
    }
}

fn basic_authentication(login: &str) -> HeaderValue {
    let separator = if login.contains(':') { "" } else { ":" };
    let decoded: Vec<u8> = percent_decode_str(login).chain(separator.bytes()).collect();
    let header = format!("Basic {}", BASE64_STANDARD.encode(decoded));
    let mut header = HeaderValue::try_from(header).expect("base64 is plain ASCII");
    header.set_sensitive(true);
    header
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

pub fn is_https(uri: &Uri) -> bool {
    uri.scheme_str() == Some("https")
}

/// Without the brackets of an IPv6 address.
pub fn host(uri: &Uri) -> &str {
    uri.host().unwrap_or_default().trim_matches(['[', ']'])
}

pub fn port(uri: &Uri) -> u16 {
    uri.port_u16().unwrap_or(if is_https(uri) { 443 } else { 80 })
}
