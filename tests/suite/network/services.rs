//! nginx, Squid and a SOCKS proxy, each started for one test, on loopback only.

use std::fs::{self, Permissions};
use std::net::{TcpListener, TcpStream};
use std::os::unix::fs::PermissionsExt;
use std::path::PathBuf;
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

use tempfile::TempDir;

use crate::tile_fixtures::plain_png;

pub const GREEN: [u8; 4] = [30, 200, 30, 255];
/// Only Squid knows this name, so a request for it succeeds only through Squid.
pub const INNER_HOST: &str = "tiles.corp.test";
/// The user and password that every service wants, and how a URL spells them.
const LOGIN: [&str; 2] = ["ann@corp.test", "hush=/@#é"];
pub const LOGIN_IN_URL: &str = "ann%40corp.test:hush%3D%2F%40%23%C3%A9";

/// A folder that the services can use even after they give up root.
pub struct Services {
    processes: Vec<Child>,
    folder: TempDir,
    pub http_port: u16,
    pub https_port: u16,
}

fn free_port() -> u16 {
    TcpListener::bind("127.0.0.1:0").unwrap().local_addr().unwrap().port()
}

impl Services {
    /// nginx, with a certificate from a private authority. Every tile is green.
    pub fn start() -> Self {
        let (http_port, https_port) = (free_port(), free_port());
        let services =
            Self { processes: Vec::new(), folder: TempDir::new().unwrap(), http_port, https_port };
        fs::set_permissions(services.folder.path(), Permissions::from_mode(0o777)).unwrap();
        let new = "req -x509 -days 2 -nodes -newkey ec -pkeyopt ec_paramgen_curve:P-256";
        services.openssl(&format!("{new} -subj /CN=Corp -keyout authority.key -out authority.pem"));
        services.openssl(&format!(
            "{new} -subj /CN=tiles -keyout server.key -out server.pem -CA authority.pem -CAkey authority.key \
             -addext basicConstraints=CA:FALSE -addext subjectAltName=DNS:{INNER_HOST},IP:127.0.0.1"
        ));
        let hash = services.openssl(&format!("passwd -apr1 {}", LOGIN[1]));
        services.write("passwords", format!("{}:{hash}", LOGIN[0]));
        services.write("tile.png", plain_png(GREEN));
        services.start_nginx()
    }

    fn start_nginx(mut self) -> Self {
        let Self { http_port, https_port, .. } = self;
        let folder = self.folder.path().display().to_string();
        let scratch = ["client_body", "proxy", "fastcgi", "uwsgi", "scgi"]
            .map(|kind| format!("{kind}_temp_path scratch;"));
        self.write("nginx.conf", format!(
            r#"daemon off; master_process off; pid nginx.pid; error_log stderr; events {{}}
            http {{
                {}
                log_format seen '$server_port $request_uri via=$http_via key=$http_x_api_key proxy=$http_proxy_authorization';
                access_log nginx.log seen;
                server {{
                    listen 127.0.0.1:{http_port}; listen 127.0.0.1:{https_port} ssl;
                    ssl_certificate server.pem; ssl_certificate_key server.key;
                    root {folder};
                    location /open/ {{ try_files /tile.png =404; }}
                    location /login/ {{ auth_basic tiles; auth_basic_user_file passwords; try_files /tile.png =404; }}
                    location /keyed/ {{ if ($http_x_api_key != hush) {{ return 403; }} return 302 https://127.0.0.1:{https_port}/open/; }}
                    location /downgrade/ {{ return 302 http://127.0.0.1:{http_port}/open/; }}
                    location /bucket/ {{ return 403; }}
                    location /bucket/1/ {{ try_files /tile.png =404; }}
                    location /fine/ {{ return 400; }}
                    location ~ ^/fine/1[12]/ {{ try_files /tile.png =404; }}
                    location /busy/ {{ add_header Retry-After 3 always; return 429; }}
                }}
            }}"#,
            scratch.concat()
        ));
        self.run("nginx", &["-e", "stderr", "-p", &folder, "-c", "nginx.conf"], https_port);
        self
    }

    /// Squid's address. As by default, it tunnels only to the HTTPS port. It reaches only nginx.
    pub fn start_squid(&mut self) -> String {
        let (port, Self { http_port, https_port, .. }) = (free_port(), &*self);
        let folder = self.folder.path().display();
        self.write("hosts", format!("127.0.0.1 {INNER_HOST}\n"));
        self.write(
            "squid.conf",
            format!(
                "http_port 127.0.0.1:{port}
            visible_hostname squid.test\npid_filename none\npinger_enable off\nnetdb_filename none
            hosts_file {folder}/hosts\ndns_nameservers 127.0.0.1
            cache deny all\naccess_log none\ncache_log /dev/null\nshutdown_lifetime 0 seconds
            auth_param basic program /usr/lib/squid/basic_ncsa_auth {folder}/passwords
            auth_param basic children 1
            acl known proxy_auth REQUIRED
            acl nginx dstdomain -n {INNER_HOST} 127.0.0.1
            acl ports port {http_port} {https_port}
            acl secure port {https_port}
            http_access deny CONNECT !secure
            http_access deny !known
            http_access allow nginx ports
            http_access deny all\n"
            ),
        );
        self.run("squid", &["-N", "-n", &format!("test{port}"), "-f", "squid.conf"], port);
        format!("127.0.0.1:{port}")
    }

    /// A SOCKS 5 proxy's address.
    pub fn start_socks(&mut self) -> String {
        let port = free_port();
        let [user, password] = LOGIN;
        self.run(
            "microsocks",
            &["-i", "127.0.0.1", "-p", &port.to_string(), "-u", user, "-P", password],
            port,
        );
        format!("127.0.0.1:{port}")
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    /// A line for each request that nginx has had since the last call.
    pub fn take_requests(&self) -> Vec<String> {
        let log = fs::read_to_string(self.path("nginx.log")).unwrap();
        self.write("nginx.log", "");
        log.lines().map(str::to_owned).collect()
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        fs::write(self.path(name), content).unwrap();
        fs::set_permissions(self.path(name), Permissions::from_mode(0o644)).unwrap();
    }

    fn openssl(&self, words: &str) -> String {
        let mut command = Command::new("openssl");
        let output = command
            .args(words.split_whitespace())
            .current_dir(self.folder.path())
            .output()
            .unwrap();
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        String::from_utf8(output.stdout).unwrap()
    }

    fn run(&mut self, program: &str, arguments: &[&str], port: u16) {
        let child = Command::new(program)
            .args(arguments)
            .env("PATH", format!("{}:/usr/sbin", std::env::var("PATH").unwrap()))
            .current_dir(self.folder.path())
            .stderr(fs::File::create(self.path("errors")).unwrap())
            .stdout(Stdio::null())
            .spawn();
        self.processes.push(child.unwrap_or_else(|_| panic!("scripts/test installs {program}")));
        let started_at = Instant::now();
        while TcpStream::connect(("127.0.0.1", port)).is_err() {
            let has_ended = self.processes.last_mut().unwrap().try_wait().unwrap().is_some();
            let errors = fs::read_to_string(self.path("errors")).unwrap();
            assert!(!has_ended && started_at.elapsed().as_secs() < 60, "{program}: {errors}");
            std::thread::sleep(Duration::from_millis(30));
        }
    }
}

impl Drop for Services {
    fn drop(&mut self) {
        for process in &mut self.processes {
            // A polite signal lets Squid remove its shared memory.
            let _ = Command::new("kill").arg(process.id().to_string()).status();
            let _ = process.wait();
        }
    }
}
