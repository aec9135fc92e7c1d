package io.sunder.lab;

import static org.assertj.core.api.Assertions.assertThat;

import io.sunder.audio.Audio;
import io.sunder.io.AudioFiles;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PapersTest {
    @TempDir
    Path folder;

    private final StringWriter errors = new StringWriter();

    private int run(String... more) {
        Stream<String> usual = Stream.of(
                "papers",
                "--speech",
                folder.toString(),
                "-o",
                folder.resolve("out").toString());
        return Lab.commandLine()
                .setOut(new PrintWriter(new StringWriter()))
                .setErr(new PrintWriter(errors, true))
                .execute(Stream.concat(usual, Stream.of(more)).toArray(String[]::new));
    }

    private void writeGlides(int count) {
        for (int n = 0; n < count; n++) {
            float[] samples = new float[4000];
            for (int i = 0; i < samples.length; i++) {
                samples[i] = (float) (Math.sin(Math.PI * i / 4000) * Math.sin((0.2 + 0.3 * n) * i + 1e-4 * i * i));
            }
            AudioFiles.write(folder.resolve(n + ".wav"), Audio.of(8000, samples));
        }
    }

    @Test
    void writesAPageAndAPlotAndKeepsThem() throws Exception {
        writeGlides(6);
        String[] flags = {"--only", "kowalski-sources", "--mixtures", "1", "--seconds", "0.5"};
        assertThat(run(flags)).as(errors.toString()).isZero();

        List<String> page = Files.readAllLines(folder.resolve("out/kowalski-sources.md"));
        assertThat(firstFigure(page, "w-lasso")).isGreaterThan(firstFigure(page, "duet") + 3);
        var svg = DocumentBuilderFactory.newInstance()
                .newDocumentBuilder()
                .parse(folder.resolve("out/kowalski-sources-1.svg").toFile());
        assertThat(svg.getDocumentElement().getTextContent()).contains("w-elasso", "SDR (dB)");

        assertThat(run(flags)).isEqualTo(2);
        assertThat(errors.toString()).contains("exists already");
    }

    private static double firstFigure(List<String> page, String method) {
        String row = page.stream()
                .filter(line -> line.startsWith("| " + method + " "))
                .findFirst()
                .orElseThrow();
        return Double.parseDouble(Arrays.asList(row.split("\\|", -1)).get(2));
    }

    @Test
    void refusesTooFewClipsAndUnknownExperiments() {
        writeGlides(2);
        assertThat(run()).isEqualTo(2);
        writeGlides(6);
        assertThat(run("--only", "smith")).isEqualTo(2);
        assertThat(errors.toString()).contains("at least 6", "li-sources");
    }
}
