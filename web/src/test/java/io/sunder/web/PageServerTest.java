package io.sunder.web;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.sunder.audio.InputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** The guards of the server. */
class PageServerTest extends RunningPage {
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
                    "Host: localhost.site.invalid\n",
                    "Host: 127.0.0.1:1@site.invalid\n",
                    "Host: localhost:1\nOrigin: http://" + host + "\n",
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
    void aPortThatIsForwardedFromAnotherIsAdmitted() throws IOException {
        for (String name : List.of("localhost:9000", "127.0.0.1:9000", "[::1]:9000", "localhost")) {
            assertThat(raw("POST " + secret + "dismiss", "Host: " + name + "\nOrigin: http://" + name + "\n", "")
                            .status())
                    .as(name)
                    .isEqualTo(200);
        }
    }

    @Test
    void aDefectInAGetIsReportedAsOneAndABadRequestIsNot() throws IOException {
        act("demo");
        assertThat(get("waveform?lane=9&from=0&to=1&columns=9").status()).isEqualTo(400);
        assertThat(get("waveform?lane=1&from=x&to=1&columns=9").status()).isEqualTo(400);
        assertThat(described).isEmpty();
        // Only a defect could close the file of a lane that is still shown.
        server.session().lane("1").file().close();
        assertThat(get("waveform?lane=1&from=0&to=1&columns=9").status()).isEqualTo(500);
        assertThat(described).singleElement().isInstanceOf(IllegalStateException.class);
    }

    @Test
    void onlyAPlaylistIsRefusedAsOne() throws IOException {
        String dash = "<MPD profiles='urn:mpeg:dash:profile:isoff-live:2011'>";
        for (String list :
                List.of("#EXTM3U\na.wav", "ffconcat version 1.0\nfile a.wav", "<?xml version='1.0'?>\n" + dash)) {
            assertThat(post("upload?name=a", list).get("failure")).asString().contains("is a playlist");
            assertThat(post("upload?name=a", "RIFF\0\0\0\0WAVE" + list)).containsKey("key");
        }
        assertThat(post("upload?name=a", "0\t1\t<MPD>\n")).containsKey("key");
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
        assertThat(raw(upload, own + "Content-Length: 10\n", "half").body())
                .contains("did not arrive whole")
                .doesNotContain("space");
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
}
