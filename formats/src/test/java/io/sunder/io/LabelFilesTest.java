package io.sunder.io;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.sunder.audio.InputException;
import io.sunder.audio.Solos;
import io.sunder.io.label.Spans;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LabelFilesTest {
    private static final Solos EXPECTED =
            Solos.builder().add("Zoë", 0.1, 2.3).add("Bo Li", 61.25, 3700).build();

    @TempDir
    Path folder;

    private final Remarks remarks = new Remarks();

    private Solos read(String text, Charset charset) throws IOException {
        return LabelFiles.read(Files.write(folder.resolve("labels"), text.getBytes(charset)), remarks);
    }

    @Test
    void everyDialectGivesTheSameSpans() throws IOException {
        for (String text : List.of(
                "0.100000\t2.300000\tZoë\n\\\t100.0\t2000.0\n61.250000\t3700.000000\tBo Li\n",
                "0,100000\t2,300000\tZoë\n61,250000\t3700,000000\tBo Li",
                "0.1,2.3,Zoe\u0308\n\n,,\n61.25,3.7e3,Bo Li,\n",
                "My take\n\nStart (s);End (s);Name\n0,1;2,3;Zoë\n1:01,25;1:01:40;\"Bo Li\"\n",
                "sep=;\nstart;end;name\n0,1;2,3;Zoë\nstart;end;name\n61,25;3.700,0;Bo Li\n",
                "\"speaker\", \"startTime\", \"duration\", \"notes\"\nZoë, .1, 2.2, \"a,\nb\"\nBo Li, 61.25, 3638.75\n",
                "#,Name,Start,End,Length\nR1,Zoë,0:00.100,0:02.300,0:02.200\nR2,Bo Li,1:01.250,61:40.000,1\n",
                "start_ms,end_ms,label\n100,2300,Zoë\n61250,3700000,Bo Li\n",
                "start,end,label\n[ms],[ms],\n100,2300,Zoë\n61250,3700000,Bo Li\n",
                "# who, when\nZoë,0.1,2.3\nBo Li,61.25,\"3,700.0\"\n",
                "0,1 2,3 Zoë\n61,25  3700 Bo Li\n",
                """
                ;; a comment
                SPKR-INFO t 1 <NA> <NA> <NA> unknown Zoë <NA>
                SPEAKER t 1 0.1 2.2 <NA> <NA> Zoë <NA>
                SPEAKER t 1  61.25\t3638.75 <NA> <NA> Bo Li <NA> <NA>
                """)) {
            for (String charset : List.of("UTF-8", "UTF-16LE", "UTF-16BE")) {
                assertThat(read(text, Charset.forName(charset))).as(text).isEqualTo(EXPECTED);
                assertThat(read("\uFEFF" + text.replace("\n", "\r\n"), Charset.forName(charset)))
                        .isEqualTo(EXPECTED);
            }
            assertThat(read("\uFEFF" + text.replace('\n', '\r'), Charset.forName("UTF-32LE")))
                    .isEqualTo(EXPECTED);
        }
        assertThat(remarks.warnings).isEmpty();
    }

    @Test
    void whatIsGuessedOrLeftOutIsSaid() throws IOException {
        assertThat(read("Anfang;Ende;Wer\n0,1;2,3;Zoë\n5;5;cough\n61,25;3700;Bo Li\n", ISO_8859_1))
                .isEqualTo(EXPECTED);
        assertThat(read("0,1,Al\n1,2,al\n", UTF_8).names()).containsExactly("Al", "al");
        assertThat(String.join("\n", remarks.warnings))
                .contains(
                        "Windows-1252", "line 1: this line is left out", "line 3: a label of no length", "two sources");
    }

    @Test
    void namesStayAsTyped() throws IOException {
        assertThat(read("0\t1\t\"Red\" Al, jr.\n1\t2\t../x\n2\t3\t7\n", UTF_8).names())
                .containsExactly("\"Red\" Al, jr.", "../x", "7");
    }

    @Test
    void faultsNameTheLineAndTheCause() {
        Map.of(
                        "0,1,a\n2,1:75,b\n", "line 2: '1:75' is not a time",
                        "1.x,5,a\n6,7,b\n", "line 1: '1.x' is not a time",
                        "0,5,1,5,a\n", "line 1: there are 5 cells",
                        "0\t1\ta\n2\t3\t\n", "line 2: The span 2-3 s has no name",
                        "5,3,a\n", "line 1: 'a' cannot sound from 5 to 3",
                        "0.5;1,200;a\n", "thousands",
                        "start_sample,end_sample,name\n0,16000,a\n", "not in seconds",
                        "start,end,name\n", "holds no spans",
                        "SPEAKER a 1 0 1 <NA> <NA> x <NA>\nSPEAKER b 1 2 1 <NA> <NA> y <NA>", "two recordings",
                        "SPEAKER a 1 0 1 <NA> <NA> xy <NA>\nSPEAKER a 1 2 1 <NA> <NA> x", "line 2: this is not a whole")
                .forEach((text, message) -> assertThatThrownBy(() -> read(text, UTF_8))
                        .isInstanceOf(InputException.class)
                        .hasMessageContainingAll("labels", message));
    }

    @Test
    void noRowWithABrokenTimeIsPassedOver() {
        for (String broken : List.of("#DIV/0!", "#N/A", "", "-", "NaN", "about 1")) {
            for (String text : List.of(
                    broken + ",2,a\n3,4,b\n",
                    "start,end,name\n" + broken + ",2,a\n3,4,b\n",
                    "3,4,b\n" + broken + ",2,a\n")) {
                assertThatThrownBy(() -> read(text, UTF_8), text).hasMessageContaining("is not a time");
            }
        }
    }

    @Test
    void spansAreTypedAsNameStartAndEnd() {
        assertThat(Spans.parse(List.of("Zoë=0.1-2,3", "Bo Li = 1:01.25 - 1:01:40")))
                .isEqualTo(EXPECTED);
        assertThat(Spans.parse(List.of("a=b-c=0-1")).names()).containsExactly("a=b-c");
        for (String bad : List.of("0-1", "a=1", "a=-1-2", "a=1-x", "=0-1", "a=2-1")) {
            assertThatThrownBy(() -> Spans.parse(List.of(bad))).isInstanceOf(InputException.class);
        }
    }
}
