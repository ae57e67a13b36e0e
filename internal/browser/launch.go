// Package browser drives a headless Chromium or Firefox for tests, over
// WebDriver BiDi. Start at [Each]; page.go has what a test does with a page.
package browser

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
	"golang.org/x/net/websocket"
)

// patience is how long a browser may take over one command.
const patience = 3 * time.Minute

// origin is what the connection to a browser claims to come from.
const origin = "http://127.0.0.1"

// Each runs a test in Chromium and in Firefox, if KEEPOUT_PEERS is 1.
func Each(t *testing.T, test func(t *testing.T, p *Page)) {
	t.Run("chromium", func(t *testing.T) { test(t, Chromium(t)) })
	t.Run("firefox", func(t *testing.T) { test(t, Firefox(t)) })
}

// Chromium opens a page through chromedriver. It can look up no host.
func Chromium(tb testing.TB) *Page {
	profile, downloads := folders(tb)
	args := []string{
		"--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking", "--disable-component-update",
		"--disable-sync", "--host-resolver-rules=MAP * ~NOTFOUND", "--user-data-dir=" + profile,
	}
	if os.Geteuid() == 0 {
		args = append(args, "--no-sandbox")
	}
	options := fmt.Sprintf(`{"goog:chromeOptions": {"args": %s, "prefs": {"download.default_directory": %s}}}`, Quote(args), Quote(downloads))
	driver := exec.Command("chromedriver", "--port=0", "--allowed-origins="+origin)
	return connect(tb, driver, `successfully on port (\d+)`, options, "session.end", downloads)
}

// Firefox opens a page in firefox-esr, or else in firefox. It can look up no host.
func Firefox(tb testing.TB) *Page {
	profile, downloads := folders(tb)
	preferences := fmt.Sprintf(`user_pref("network.dns.disabled", true);
user_pref("browser.download.folderList", 2);
user_pref("browser.download.dir", %s);
user_pref("browser.download.alwaysOpenPanel", false);
`, Quote(downloads))
	require.NoError(tb, os.WriteFile(filepath.Join(profile, "user.js"), []byte(preferences), 0o600))
	name := "firefox-esr"
	if _, err := exec.LookPath(name); err != nil {
		name = "firefox"
	}
	firefox := exec.Command(name, "--headless", "--no-remote", "--profile", profile, "--remote-debugging-port", "0", "--remote-allow-origins", origin)
	return connect(tb, firefox, `listening on ws://127.0.0.1:(\d+)`, "{}", "browser.close", downloads)
}

func folders(tb testing.TB) (profile, downloads string) {
	if os.Getenv("KEEPOUT_PEERS") != "1" {
		tb.Skip("set KEEPOUT_PEERS=1 to open reports in Chromium and Firefox")
	}
	return tb.TempDir(), tb.TempDir()
}

// connect starts a program, reads its port from its output, and opens a session there.
// The command quit ends the browser: chromedriver never answers browser.close.
func connect(tb testing.TB, program *exec.Cmd, announcement, capabilities, quit, downloads string) *Page {
	output, input, err := os.Pipe()
	require.NoError(tb, err)
	program.Stdout, program.Stderr = input, input
	require.NoError(tb, program.Start())
	require.NoError(tb, input.Close())
	tb.Cleanup(func() {
		_ = program.Process.Kill() // it may have ended with its session
		_ = program.Wait()
		// The pipe ends with the last of the browser's processes, which until then write to the profile.
		_ = output.SetDeadline(time.Now().Add(patience / 6))
		_, err := io.Copy(io.Discard, output)
		require.NoError(tb, err, "the browser is still running")
	})
	require.NoError(tb, output.SetDeadline(time.Now().Add(patience)))
	var port []string
	for lines, pattern := bufio.NewScanner(output), regexp.MustCompile(announcement); port == nil; port = pattern.FindStringSubmatch(lines.Text()) {
		require.True(tb, lines.Scan(), "%s named no port", program.Path)
	}
	require.NoError(tb, output.SetDeadline(time.Time{}))
	go func() { _, _ = io.Copy(io.Discard, output) }()

	socket, err := websocket.Dial("ws://127.0.0.1:"+port[1]+"/session", "", origin)
	require.NoError(tb, err)
	p := &Page{tb: tb, session: &session{socket: socket, replies: json.NewDecoder(socket)}, downloads: downloads}
	p.call("session.new", `{"capabilities": {"alwaysMatch": %s}}`, capabilities)
	tb.Cleanup(func() { _, _ = p.send(quit, "{}") })
	p.call("session.subscribe", `{"events": ["log.entryAdded"]}`)
	p.context = Quote(p.call("browsingContext.create", `{"type": "tab"}`).Context)
	return p
}

type session struct {
	socket  *websocket.Conn
	replies *json.Decoder
	sent    int
}

// reply has the fields in use of every command's result.
type reply struct {
	Context          string
	Data             []byte
	Result           struct{ Value string }
	ExceptionDetails *struct{ Text string }
}

// send sends a command and waits for its reply. An error that the page logs meanwhile is its error too.
func (s *session) send(method, parameters string) (reply, error) {
	s.sent++
	if err := s.socket.SetDeadline(time.Now().Add(patience)); err != nil {
		return reply{}, err
	}
	if _, err := fmt.Fprintf(s.socket, `{"id": %d, "method": %q, "params": %s}`, s.sent, method, parameters); err != nil {
		return reply{}, err
	}
	for {
		var message struct {
			ID             int
			Error, Message string
			Params         struct{ Level, Text string }
			Result         reply
		}
		switch err := s.replies.Decode(&message); {
		case err != nil:
			return reply{}, err
		case message.Error != "":
			return reply{}, fmt.Errorf("%s: %s", message.Error, message.Message)
		case message.Params.Level == "error":
			return reply{}, fmt.Errorf("the page logged %s", message.Params.Text)
		case message.Result.ExceptionDetails != nil:
			return reply{}, fmt.Errorf("the script threw %s", message.Result.ExceptionDetails.Text)
		case message.ID == s.sent:
			return message.Result, nil
		}
	}
}

// Quote writes text as JSON, which is JavaScript too.
func Quote[T string | []string](text T) string {
	quoted, _ := json.Marshal(text) // strings cannot fail
	return string(quoted)
}
