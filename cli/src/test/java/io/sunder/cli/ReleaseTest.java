package io.sunder.cli;

import static io.sunder.cli.Call.sunder;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import io.sunder.audio.Filters;
import io.sunder.io.FilterFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;

/** Scripts written against the release keep working, and what it stored still opens. Its files are the witnesses. */
class ReleaseTest {
    private static final Path RELEASE = Path.of("src/test/resources/release");

    @TempDir
    Path root;

    @BeforeEach
    void copyTheCorpus() throws IOException {
        Path corpus = RELEASE.resolve("corpus");
        try (Stream<Path> paths = Files.walk(corpus)) {
            for (Path file : paths.filter(Files::isRegularFile).toList()) {
                Path copy = root.resolve(corpus.relativize(file));
                Files.createDirectories(copy.getParent());
                Files.setLastModifiedTime(Files.copy(file, copy), FileTime.fromMillis(1_700_000_000_000L));
            }
        }
    }

    /** Makes a call that must work, in which @ stands for the corpus's folder. */
    private String output(String call) {
        Call made = sunder(Stream.of(call.split(" "))
                .map(word -> word.startsWith("@") ? root.resolve(word.substring(1)) : word)
                .toArray());
        assertThat(made.exit()).as(made.err()).isZero();
        return made.out();
    }

    @Test
    void everyFlagTakesWhatItTookAndNoOtherIsRequired() throws IOException {
        List<String> lines = Files.readAllLines(RELEASE.resolve("flags.txt"));
        Map<String, CommandSpec> commands = new HashMap<>();
        for (String line : lines) {
            String[] words = line.split(" ", -1);
            CommandSpec command = commands.computeIfAbsent(
                    words[0], name -> Commands.parser(name).getCommandSpec());
            for (String name : words[1].split(",", -1)) {
                ArgSpec now = name.equals("ARGUMENTS")
                        ? command.positionalParameters().get(0)
                        : command.optionsMap()
                                .getOrDefault(name, command.negatedOptionsMap().get(name));
                assertThat(now).as(line).isNotNull();
                assertThat(now.arity()).as(line).hasToString(words[2]);
                assertThat(now.isMultiValue()).as(line).isEqualTo(line.contains(" repeats"));
            }
        }
        commands.forEach((name, command) -> command.options().stream()
                .filter(ArgSpec::required)
                .forEach(flag -> assertThat(lines)
                        .anyMatch(line -> line.matches(name + " \\S*" + flag.longestName() + " .* required"))));
    }

    @Test
    void everyMethodKeepsItsFlags() throws IOException {
        for (String line : Files.readAllLines(RELEASE.resolve("methods.txt"))) {
            List<String> words = List.of(line.split(" "));
            assertThat(output("methods " + words.get(0))
                            .lines()
                            .map(row -> row.strip().split(" ", 2)[0]))
                    .containsAll(words.subList(1, words.size()));
        }
    }

    @Test
    void everyJsonFieldKeepsItsPlaceAndKind() throws IOException {
        String separate = "separate @mixture.wav --iterations 3 -o @out --force --json ";
        holds("separate-filters.json", separate + "--filters @filters --reference @sources");
        holds("separate-solos.json", separate + "--solos @labels.txt --residual --bits 16");
        holds("evaluate.json", "evaluate --reference @sources --estimate @tracks/finished --window 0.6 --json");
        holds("evaluate-images.json", "evaluate --reference @mixture.wav --estimate @out/a.wav --images --json");
    }

    private void holds(String sample, String call) throws IOException {
        assertThat(fields(output(call)))
                .as(sample)
                .containsAllEntriesOf(fields(Files.readString(RELEASE.resolve(sample))));
    }

    /** Returns the kind of each value by its place, and the value itself where a script may compare it. */
    private static Map<String, String> fields(String json) throws IOException {
        Map<String, String> kinds = new TreeMap<>();
        try (JsonParser parser = new JsonFactory().createParser(json)) {
            for (JsonToken token = parser.nextToken(); token != null; token = parser.nextToken()) {
                String place =
                        parser.getParsingContext().pathAsPointer().toString().replaceAll("/\\d+", "/N");
                boolean fixed = place.matches("/(version|method|settings/.*|images|bits|.*/name)"
                        + "|/inputs/(sample_rate|channels|frames|given)");
                // What is said in words may come and go.
                if (!place.matches("/(notes|warnings)/N")) {
                    kinds.put(place, fixed ? parser.getText() : token.name());
                }
            }
        }
        return kinds;
    }

    @Test
    void itsFilterFilesOpenWholeAndAreWrittenAgainAlike() {
        Filters filters = FilterFiles.read(List.of(root.resolve("filters")));
        assertThat(filters.names()).containsExactly("a", "b");
        assertThat(List.of(filters.sampleRate(), filters.microphoneCount(), filters.length(), filters.lead()))
                .containsExactly(2000, 2, 256, 64);
        assertThat(FilterFiles.write(root.resolve("again"), filters).get(1))
                .hasSameBinaryContentAs(root.resolve("filters/b.wav"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"corpus.csv", "corpus.jsonl"})
    void itsHalfFinishedBatchResumesWithoutForce(String manifest) throws IOException {
        // The release's number is part of what makes a row finished.
        boolean sameNumber = output("--version").strip().equals("sunder 0.1.0");
        assertThat(output("batch @" + manifest + " -o @tracks --iterations 3 --bits 16"))
                .startsWith(sameNumber ? "3 done, 1 skipped" : "4 done");
        List<String> stored = Files.readAllLines(RELEASE.resolve("summary.csv"));
        List<String> summary = Files.readAllLines(root.resolve("tracks/summary.csv"));
        assertThat(summary.get(0)).startsWith(stored.get(0));
        assertThat(summary.subList(1, 5)).allMatch(row -> row.contains(",done,"));
        if (sameNumber) {
            assertThat(summary.get(1)).startsWith("finished,done,1.177,1.2,21.043,23.256,25.204,1.087,");
        }
        assertThat(root.resolve("tracks/torn").toFile().list()).containsExactlyInAnyOrder("a.wav", "b.wav");
        assertThat(root.resolve("tracks/blind").toFile().list())
                .containsExactlyInAnyOrder("source-1.wav", "source-2.wav");
        assertThat(root.resolve("tracks/.sunder/work")).isEmptyDirectory();
    }
}
