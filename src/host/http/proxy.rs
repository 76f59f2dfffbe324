//! Which proxy the environment names for a URL, by curl's conventions.

use std::net::IpAddr;

use hyper::Uri;
use hyper_util::client::proxy::matcher::Matcher;

use super::url::{self, Url, without_password};
use crate::error::{Error, ErrorKind, Result};

/// That of an `http://` proxy which names none.
const DEFAULT_PORT: u16 = 1080;

pub struct Proxy {
    pub url: Url,
    pub port: u16,
    /// The variable that names it.
    pub variable: &'static str,
}

impl Proxy {
    pub fn from_environment(target: &Uri) -> Result<Option<Proxy>> {
        Proxy::choose(target, |name| Some(std::env::var_os(name)?.to_string_lossy().into_owned()))
    }

    fn choose(target: &Uri, read: impl Fn(&str) -> Option<String>) -> Result<Option<Proxy>> {
        let first_of = |names: &[&'static str]| {
            names.iter().find_map(|&name| Some((name, read(name).filter(|it| !it.is_empty())?)))
        };
        // Not HTTP_PROXY: under CGI, a request's `Proxy` header sets it.
        let own: &[_] =
            if url::is_https(target) { &["https_proxy", "HTTPS_PROXY"] } else { &["http_proxy"] };
        let Some((variable, text)) =
            first_of(own).or_else(|| first_of(&["all_proxy", "ALL_PROXY"]))
        else {
            return Ok(None);
        };
        let exceptions = first_of(&["no_proxy", "NO_PROXY"]).unwrap_or_default().1;
        if is_local(url::host(target)) || is_excepted(target, &exceptions) {
            return Ok(None);
        }
        let text = if text.contains("://") { text } else { format!("http://{text}") };
        let url = Url::parse(&text).ok_or_else(|| {
            let message = format!(
                "{variable} names {}, but only an http:// or https:// proxy can be used; name \
                 one, or add {} to no_proxy",
                without_password(&text),
                url::host(target),
            );
            Error::new(ErrorKind::Invalid, message)
        })?;
        let port = match url.uri.port_u16() {
            None if !url::is_https(&url.uri) => DEFAULT_PORT,
            _ => url::port(&url.uri),
        };
        Ok(Some(Proxy { url, port, variable }))
    }
}

/// A proxy would take these for its own machine, or its own link.
fn is_local(host: &str) -> bool {
    match host.parse() {
        Ok(IpAddr::V4(address)) => address.is_loopback() || address.is_link_local(),
        Ok(IpAddr::V6(address)) => address.is_loopback() || address.is_unicast_link_local(),
        Err(_) => host.eq_ignore_ascii_case("localhost"),
    }
}

fn is_excepted(target: &Uri, exceptions: &str) -> bool {
    // Only the matcher's list of exceptions is used: it passes over a proxy that it cannot parse.
    let matcher = Matcher::builder().all("any").no(exceptions).build();
    exceptions.trim() == "*" || matcher.intercept(target).is_none()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn chosen(target: &str, variables: &str) -> Result<Option<String>> {
        let read = |name: &str| {
            let mut pairs = variables.split(' ').filter_map(|pair| pair.split_once('='));
            pairs.find(|pair| pair.0 == name).map(|pair| pair.1.to_owned())
        };
        let proxy = Proxy::choose(&target.parse().unwrap(), read)?;
        Ok(proxy.map(|proxy| format!("{}:{}", url::host(&proxy.url.uri), proxy.port)))
    }

    #[test]
    fn each_scheme_has_its_own_variables() {
        for (target, variables, proxy) in [
            ("http://a.test", "https_proxy=p:1 HTTP_PROXY=p:2", None),
            ("http://a.test", "http_proxy=p all_proxy=p:2", Some("p:1080")),
            ("http://a.test", "http_proxy= ALL_PROXY=https://p", Some("p:443")),
            ("https://a.test", "http_proxy=p:1", None),
            ("https://a.test", "HTTPS_PROXY=p:1 https_proxy=p:2", Some("p:2")),
            ("https://a.test", "HTTPS_PROXY=p:1 all_proxy=socks5://p", Some("p:1")),
            ("http://b.a.test", "all_proxy=p:1 no_proxy=x,a.test", None),
            ("http://ba.test", "all_proxy=p:1 no_proxy=a.test", Some("p:1")),
            ("http://192.0.2.7", "all_proxy=p:1 NO_PROXY=192.0.2.0/24", None),
            ("http://192.0.2.7", "all_proxy=socks5://p no_proxy=*", None),
            ("http://[::1]:80", "all_proxy=p:1", None),
            ("http://169.254.0.1", "all_proxy=p:1", None),
        ] {
            assert_eq!(chosen(target, variables).unwrap().as_deref(), proxy, "{variables}");
        }
    }

    #[test]
    fn a_proxy_that_cannot_be_used_is_never_passed_over() {
        for proxy in ["socks5h://u:secret@p:1", "ftp://p", "u:secret@p:port"] {
            let error = chosen("http://a.test", &format!("all_proxy={proxy}")).unwrap_err();
            let message = error.to_string();
            assert!(message.contains("all_proxy") && !message.contains("secret"), "{message}");
        }
    }
}
