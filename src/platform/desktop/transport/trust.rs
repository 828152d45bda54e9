//! The certificate authorities that HTTPS servers are checked against.

use std::env;
use std::path::{Path, PathBuf};

use rustls::pki_types::CertificateDer;
use rustls_native_certs::{load_certs_from_paths, load_native_certs};
use ureq::tls::{Certificate, RootCerts};

const FILE_VARIABLES: [&str; 2] = ["SSL_CERT_FILE", "CURL_CA_BUNDLE"];
const FOLDER_VARIABLE: &str = "SSL_CERT_DIR";
/// OpenSSL goes on trusting this folder when it is only told of a file.
const USUAL_FOLDER: &str = "/etc/ssl/certs";

pub struct Trust {
    pub(super) roots: RootCerts,
    /// How many authorities there are, and where from.
    pub description: String,
}

impl Trust {
    /// Those that the environment names, or else the system's.
    pub fn of_machine() -> Result<Self, String> {
        let variable = |name| env::var_os(name).filter(|value| !value.is_empty());
        let (mut found, mut sources) = (Vec::new(), Vec::new());
        for name in FILE_VARIABLES {
            let Some(file) = variable(name).map(PathBuf::from) else { continue };
            let in_file = load_certs_from_paths(Some(&file), None).certs;
            if in_file.is_empty() {
                return Err(format!(
                    "{name} names {}, which is not a PEM file of certificates that can be read",
                    file.display()
                ));
            }
            found.extend(in_file);
            sources.push(name);
        }
        let in_folder = |folder: &Path| load_certs_from_paths(None, Some(folder)).certs;
        match variable(FOLDER_VARIABLE) {
            Some(folders) => {
                found.extend(env::split_paths(&folders).flat_map(|folder| in_folder(&folder)));
                sources.push(FOLDER_VARIABLE);
            }
            None if sources.is_empty() => return Ok(Self::of_system()),
            None if cfg!(unix) => {
                found.extend(in_folder(Path::new(USUAL_FOLDER)));
                sources.push(USUAL_FOLDER);
            }
            None => {}
        }
        Ok(Self::of(found, &sources.join(", ")))
    }

    fn of_system() -> Self {
        // These systems fetch authorities on demand, so only their own check knows them all.
        if cfg!(any(windows, target_os = "macos")) {
            let description = "the system checks certificates itself".to_owned();
            return Self { roots: RootCerts::PlatformVerifier, description };
        }
        let found = load_native_certs().certs;
        if found.is_empty() {
            let description = "Mozilla's built-in list, as the system has none".to_owned();
            return Self { roots: RootCerts::WebPki, description };
        }
        Self::of(found, "the system's store")
    }

    fn of(mut found: Vec<CertificateDer<'static>>, source: &str) -> Self {
        found.sort_unstable_by(|left, right| left[..].cmp(&right[..]));
        found.dedup();
        Self {
            description: format!("{} from {source}", found.len()),
            roots: found.iter().map(|der| Certificate::from_der(der).to_owned()).into(),
        }
    }
}
