package io.sunder.web;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.sunder.audio.Audio;
import io.sunder.audio.InputException;
import io.sunder.io.AudioFiles;
import io.sunder.json.Json;
import java.io.IOException;
import java.net.Socket;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import org.assertj.core.data.Index;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The guards, against a server that each test starts on loopback. */
class PageServerTest {
    private static final int LIMIT = 100_000;

    @TempDir
    Path root;

    private PageServer server;
    private String secret;
    private String host;

    private record Answer(int status, String head, String body) {}

    @BeforeEach
    void start() throws IOException {
        server = new PageServer(
                0,
                Files.createDirectory(root.resolve("tmp")),
                new PageHost() {
                    @Override
                    public String describe(Throwable failure) {
                        return String.valueOf(failure.getMessage());
                    }

                    @Override
                    public void writeDemo(Path file) {
                        Random random = new Random(1);
                        float[][] samples = new float[2][6000];
                        // Two sources in turn. Each comes first to the microphone at which it is fainter.
                        for (int i = 1; i < 6000; i++) {
                            samples[i / 3000][i] = random.nextFloat() - 0.5f;
                            samples[1 - i / 3000][i - 1] += 0.5f * samples[i / 3000][i];
                        }
                        AudioFiles.write(file, Audio.of(2000, samples));
                    }

                    @Override
                    public int threads() {
                        return 1;
                    }
                },
                LIMIT);
        secret = server.address().getPath();
        host = server.address().getAuthority();
    }

    @AfterEach
    void stop() throws IOException {
        server.close();
        assertThat(root.resolve("tmp")).isEmptyDirectory();
    }

    /** HttpClient would not send a Host of our choosing. */
    private Answer raw(String line, String headers, String body) throws IOException {
        try (Socket socket =
                new Socket(server.socket().getAddress(), server.socket().getPort())) {
            String request =
                    line + " HTTP/1.1\r\nConnection: close\r\n" + headers.replace("\n", "\r\n") + "\r\n" + body;
            socket.getOutputStream().write(request.getBytes(StandardCharsets.ISO_8859_1));
            socket.shutdownOutput();
            String[] parts =
                    new String(socket.getInputStream().readAllBytes(), StandardCharsets.UTF_8).split("\r\n\r\n", 2);
            return new Answer(Integer.parseInt(parts[0].substring(9, 12)), parts[0], parts[1]);
        }
    }

    private Answer get(String route) throws IOException {
        return raw("GET " + secret + route, "Host: " + host + "\n", "");
    }

    private Map<String, Object> post(String route, String body) throws IOException {
        return Json.parse(
                raw("POST " + secret + route, "Host: " + host + "\nContent-Length: " + body.length() + "\n", body)
                        .body());
    }

    /** Returns the state once the work is over. */
    private Map<String, Object> act(String route) throws IOException {
        Map<String, Object> state = post(route, "");
        while (!state.get("busy").equals("")) {
            LockSupport.parkNanos(20_000_000);
            state = Json.parse(get("state").body());
        }
        return state;
    }

    private static String encoded(Object text) {
        return URLEncoder.encode(text.toString(), StandardCharsets.UTF_8);
    }

    private List<Path> files() throws IOException {
        try (Stream<Path> paths = Files.walk(root)) {
            return paths.filter(Files::isRegularFile).toList();
        }
    }

    @Test
    void listensOnLoopbackOnlyAndSaysWhenAPortIsTaken() {
        assertThat(server.socket().getAddress().getHostAddress()).isEqualTo("127.0.0.1");
        assertThatThrownBy(() -> new PageServer(server.socket().getPort(), root.resolve("tmp"), null, LIMIT))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("cannot be used");
    }

    @Test
    void everyRequestNeedsTheSecretAndNoForeignHostOrOrigin() throws IOException {
        String own = "Host: " + host + "\n";
        String port = ":" + server.socket().getPort();
        for (String call :
                List.of("GET ", "GET page.js", "GET state", "POST demo", "POST upload?name=a", "OPTIONS state")) {
            String[] words = call.split(" ", 2);
            for (String path : List.of("/", "/" + "0".repeat(32) + "/", secret.substring(0, 32) + "/", "/x" + secret)) {
                assertThat(raw(words[0] + " " + path + words[1], own, "").status())
                        .as(path)
                        .isEqualTo(403);
            }
            for (String headers : List.of(
                    "",
                    "Host: site.invalid" + port + "\n",
                    "Host: 127.0.0.1.site.invalid" + port + "\n",
                    "Host: 127.0.0.1\n",
                    own + "Host: site.invalid\n",
                    own + "Origin: null\n",
                    own + "Origin: http://site.invalid\n",
                    own + "Origin: http://127.0.0.1:1\n",
                    own + "Origin: http://" + host + ".site.invalid\n")) {
                assertThat(raw(words[0] + " " + secret + words[1], headers, "").status())
                        .as(headers)
                        .isEqualTo(403);
            }
        }
        assertThat(files()).isEmpty();
        Answer page = raw("GET " + secret, "Host: localhost" + port + "\nOrigin: http://localhost" + port + "\n", "");
        assertThat(page.status()).isEqualTo(200);
        assertThat(page.head()).containsIgnoringCase("default-src 'none'").doesNotContainIgnoringCase("access-control");
    }

    @Test
    void servesNoFileThatItWasNotGivenAndActsOnNoGet() throws IOException {
        Path other = Files.writeString(root.resolve("other.txt"), "0\t1\tprivate");
        act("demo");
        for (String route : List.of(
                "../../other.txt",
                "%2e%2e/%2e%2e/other.txt",
                other.toString(),
                "Routes.class",
                "1/mixture.wav",
                "separate")) {
            assertThat(get(route).status()).as(route).isEqualTo(404);
        }
        for (String route : List.of(
                "sound?from=0&frames=1&lanes=" + other,
                "sound?from=0&frames=2e9&lanes=1",
                "waveform?lane=1&from=0&to=1&columns=2e9")) {
            assertThat(get(route).status()).as(route).isEqualTo(400);
        }
        for (String route : List.of("recording", "labels", "filters")) {
            assertThat(act(route + "?keys=" + other).get("failure")).asString().contains("did not all arrive");
        }
        assertThat(post("upload?name=a.m3u8", "#EXTM3U\n" + other).get("failure"))
                .asString()
                .contains("playlist");
    }

    @Test
    void anUploadStaysInItsFolderAndUnderTheLimit() throws IOException {
        for (String name : List.of("../a", "..", "", root + "/a", "..\\a", "a\nb", "a\0", "a".repeat(300))) {
            assertThat(post("upload?name=" + encoded(name), "x").get("failure"))
                    .asString()
                    .contains("cannot be a file's name");
        }
        String upload = "POST " + secret + "upload?name=a";
        String own = "Host: " + host + "\n";
        assertThat(raw(upload, own + "Content-Length: " + (LIMIT + 1) + "\n", "")
                        .body())
                .contains("the limit");
        String unstated = Integer.toHexString(LIMIT + 1) + "\r\n" + "x".repeat(LIMIT + 1) + "\r\n0\r\n\r\n";
        assertThat(raw(upload, own + "Transfer-Encoding: chunked\n", unstated).body())
                .contains("the limit");
        assertThat(raw(upload, own + "Content-Length: 10\n", "half").body()).contains("cannot be copied");
        assertThat(files()).isEmpty();
        assertThat(post("upload?name=a", "x".repeat(LIMIT))).containsKey("key");
    }

    @Test
    void aBadFileIsNamedAsTheUserKnowsItAndTheLastRecordingStays() throws IOException {
        Object recording = act("demo").get("recording");
        Map<String, Object> state = act("recording?keys="
                + post("upload?name=" + encoded("<b>.wav"), "RIFF").get("key"));
        assertThat(state.get("failure")).asString().startsWith("<b>.wav ");
        assertThat(state).containsEntry("recording", recording);
        Path named =
                Files.writeString(Files.createDirectory(root.resolve("mine")).resolve("bad.wav"), "RIFF");
        server.open(List.of(named));
        assertThat(act("cancel").get("recording")).isEqualTo(recording);
        assertThat(named).exists();
    }

    @Test
    void monoTracksAreNumberedAnewButKeepTheNamesOfThePage() throws IOException {
        act("demo");
        act("count?sources=2");
        act("separate");
        act("rename?from=source-1&to=Ann");
        for (String kind : List.of("images", "mono")) {
            assertThat(act("save?turns=true&kind=" + kind + "&folder=" + encoded(root.resolve(kind))))
                    .containsEntry("failure", "");
        }
        assertThat(get("command?kind=mono&folder=x").body()).contains("--name source-1 source-2 --name source-2 Ann");
        assertThat(AudioFiles.read(root.resolve("images/Ann.wav")).channels())
                .contains(AudioFiles.read(root.resolve("mono/Ann.wav")).channel(0), Index.atIndex(1));
    }

    @Test
    void savesOnlyWhereItIsToldAndKeepsThatWhenItStops() throws IOException {
        act("demo");
        act("mark?source=" + encoded("../up") + "&from=0&to=1.5&alone=true");
        act("mark?source=b&from=1.5&to=3&alone=true");
        assertThat(act("separate")).containsEntry("failure", "").containsEntry("outdated", "false");
        assertThat(act("rename?from=b&to=" + encoded("/b"))).containsEntry("outdated", "false");
        Path link =
                Files.createSymbolicLink(root.resolve("link"), files().get(0).getParent());
        assertThat(act("save?kind=images&folder=" + encoded(link.resolve("new")))
                        .get("failure"))
                .asString()
                .contains("removed when Sunder stops");
        Files.delete(link);

        Path out = Files.createDirectory(root.resolve("out"));
        String save = "save?kind=images&folder=" + encoded(out);
        Files.writeString(out.resolve("labels.txt"), "mine");
        assertThat(act(save).get("failure")).asString().contains("exists already");
        assertThat(out.resolve("labels.txt")).hasContent("mine");
        assertThat(act(save + "&force=true")).containsEntry("failure", "");
        Path original = Files.copy(
                files().stream()
                        .filter(file -> file.endsWith("mixture.wav"))
                        .findFirst()
                        .orElseThrow(),
                out.resolve("mixture.wav"));
        act("rename?from=" + encoded("/b") + "&to=mixture");
        assertThat(act(save + "&force=true").get("failure")).asString().contains("would replace an input");
        Files.delete(original);
        server.close();
        assertThat(files())
                .containsExactlyInAnyOrderElementsOf(Stream.of("_._up.wav", "_b.wav", "residual.wav", "labels.txt")
                        .map(out::resolve)
                        .toList());
    }
}
