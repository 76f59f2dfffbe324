//! Which proxy the environment names for a URL, by curl's conventions. reqwest's own differ: it
//! takes `HTTP_PROXY`, sends loopback through a proxy, and passes over one that it cannot use.

use hyper_util::client::proxy::matcher::Matcher;
use url::{Host, Url};

use super::urls::{parse_url, without_password};
use crate::error::{Error, ErrorKind, Result};

/// That of an `http://` proxy which names none.
const DEFAULT_PORT: u16 = 1080;

/// Not `HTTP_PROXY`: under CGI, a request's `Proxy` header sets it.
const FOR_HTTP: &[&str] = &["http_proxy", "all_proxy", "ALL_PROXY"];
const FOR_HTTPS: &[&str] = &["https_proxy", "HTTPS_PROXY", "all_proxy", "ALL_PROXY"];

pub struct Proxy {
    pub url: Url,
    /// The variable that names it.
    pub variable: &'static str,
}

impl Proxy {
    pub fn from_environment(target: &Url) -> Result<Option<Proxy>> {
        Proxy::choose(target, read_variable)
    }

    fn choose(target: &Url, read: impl Fn(&str) -> Option<String>) -> Result<Option<Proxy>> {
        let first_of = |names: &[&'static str]| {
            names.iter().find_map(|&name| Some((name, read(name).filter(|it| !it.is_empty())?)))
        };
        let is_https = target.scheme() == "https";
        let Some((variable, text)) = first_of(if is_https { FOR_HTTPS } else { FOR_HTTP }) else {
            return Ok(None);
        };
        let exceptions = first_of(&["no_proxy", "NO_PROXY"]).unwrap_or_default().1;
        if is_local(target) || is_excepted(target, &exceptions) {
            return Ok(None);
        }
        let problem = match parse_proxy(&text) {
            None => "only an http:// or https:// proxy can be used; name one",
            // reqwest gives rustls the address in its brackets, as if it were a name.
            Some(_) if is_https && matches!(target.host(), Some(Host::Ipv6(_))) => {
                "no tunnel can be opened to an IPv6 address; use a host name"
            }
            Some(url) => return Ok(Some(Proxy { url, variable })),
        };
        let host = target.host_str().unwrap_or_default().trim_matches(['[', ']']);
        let proxy = without_password(&text);
        let message = format!("{variable} names {proxy}, but {problem}, or add {host} to no_proxy");
        Err(Error::new(ErrorKind::Invalid, message))
    }
}

/// Whether the environment names `host` as a proxy that speaks TLS.
pub fn is_https_proxy(host: &str) -> bool {
    let names = FOR_HTTP.iter().chain(FOR_HTTPS);
    names.filter_map(|name| parse_proxy(&read_variable(name)?)).any(|url| {
        url.scheme() == "https"
            && url.host_str().is_some_and(|it| it.trim_matches(['[', ']']) == host)
    })
}

fn read_variable(name: &str) -> Option<String> {
    Some(std::env::var_os(name)?.to_string_lossy().into_owned())
}

fn parse_proxy(text: &str) -> Option<Url> {
    let (scheme, rest) = text.split_once("://").unwrap_or(("http", text));
    let mut url = parse_url(&format!("{scheme}://{rest}"))?;
    // A URL forgets a port that is its scheme's usual one, so only another scheme shows `:80`.
    if url.scheme() == "http" && Url::parse(&format!("proxy://{rest}")).ok()?.port().is_none() {
        url.set_port(Some(DEFAULT_PORT)).ok()?;
    }
    Some(url)
}

/// A proxy would take these for its own machine, or its own link.
fn is_local(target: &Url) -> bool {
    match target.host() {
        Some(Host::Ipv4(address)) => address.is_loopback() || address.is_link_local(),
        Some(Host::Ipv6(address)) => address.is_loopback() || address.is_unicast_link_local(),
        name => name == Some(Host::Domain("localhost")),
    }
}

fn is_excepted(target: &Url, exceptions: &str) -> bool {
    let matcher = Matcher::builder().all("any").no(exceptions).build();
    exceptions.trim() == "*"
        || target.as_str().parse().is_ok_and(|target| matcher.intercept(&target).is_none())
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
        let place =
            |url: Url| format!("{}:{}", url.host().unwrap(), url.port_or_known_default().unwrap());
        Ok(proxy.map(|proxy| place(proxy.url)))
    }

    #[test]
    fn each_scheme_has_its_own_variables() {
        for (target, variables, proxy) in [
            ("http://a.test", "https_proxy=p:1 HTTP_PROXY=p:2", None),
            ("http://a.test", "http_proxy=p all_proxy=p:2", Some("p:1080")),
            ("http://a.test", "http_proxy= ALL_PROXY=https://p", Some("p:443")),
            ("http://a.test", "http_proxy=http://p:80/", Some("p:80")),
            ("http://a.test", r"http_proxy=domain\user:secret@p", Some("p:1080")),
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
        let error = chosen("https://[2001:db8::1]", "https_proxy=p").unwrap_err();
        assert!(error.to_string().ends_with("add 2001:db8::1 to no_proxy"), "{error}");
    }
}
