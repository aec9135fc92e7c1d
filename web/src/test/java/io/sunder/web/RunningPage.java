package io.sunder.web;

import static org.assertj.core.api.Assertions.assertThat;

import io.sunder.audio.Audio;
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
import java.util.Objects;
import java.util.Random;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** A server that each test starts on loopback, and the calls that the page would make. */
abstract class RunningPage {
    static final int LIMIT = 100_000;

    @TempDir
    Path root;

    final List<Throwable> described = new CopyOnWriteArrayList<>();

    PageServer server;
    String secret;
    String host;

    record Answer(int status, String head, String body) {}

    @BeforeEach
    void start() throws IOException {
        server = new PageServer(
                0,
                Files.createDirectory(root.resolve("tmp")),
                new PageHost() {
                    @Override
                    public String describe(Throwable failure) {
                        described.add(failure);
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
    Answer raw(String line, String headers, String body) throws IOException {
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

    Answer get(String route) throws IOException {
        return raw("GET " + secret + route, "Host: " + host + "\n", "");
    }

    Map<String, Object> post(String route, String body) throws IOException {
        return Json.parse(
                raw("POST " + secret + route, "Host: " + host + "\nContent-Length: " + body.length() + "\n", body)
                        .body());
    }

    /** Returns the state once the work is over. */
    Map<String, Object> act(String route) throws IOException {
        Map<String, Object> state = post(route, "");
        while (!state.get("busy").equals("")) {
            LockSupport.parkNanos(20_000_000);
            state = Json.parse(get("state").body());
        }
        return state;
    }

    /** Agrees to the question that this state asks. */
    Map<String, Object> agree(Map<String, Object> state) throws IOException {
        assertThat(state.get("question")).isInstanceOf(Map.class);
        return act("agree?question=" + ((Map<?, ?>) Objects.requireNonNull(state.get("question"))).get("number"));
    }

    /** Returns the key of a file that is dropped under this name. */
    String upload(String name, Audio sound) throws IOException {
        Path file = root.resolve("upload.wav");
        AudioFiles.write(file, sound);
        String content = Files.readString(file, StandardCharsets.ISO_8859_1);
        Files.delete(file);
        return String.valueOf(post("upload?name=" + encoded(name), content).get("key"));
    }

    static String encoded(Object text) {
        return URLEncoder.encode(text.toString(), StandardCharsets.UTF_8);
    }

    List<Path> files() throws IOException {
        try (Stream<Path> paths = Files.walk(root)) {
            return paths.filter(Files::isRegularFile).toList();
        }
    }
}
