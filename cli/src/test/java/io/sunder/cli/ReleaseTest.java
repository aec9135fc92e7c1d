package io.sunder.cli;

import static io.sunder.cli.Call.sunder;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import io.sunder.audio.Filters;
import io.sunder.audio.Solos;
import io.sunder.io.FilterFiles;
import io.sunder.io.LabelFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** Scripts written against a release keep working, and what it stored still opens. Its files are the witnesses. */
class ReleaseTest {
    private static final String FIRST = "c76b595";
    private static final String SECOND = "e102fb7";

    @TempDir
    Path root;

    private static Path witness(String release, String name) {
        return Path.of("src/test/resources/release", release, name);
    }

    private void copyTheCorpus(String release) throws IOException {
        Path corpus = witness(release, "corpus");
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

    @ParameterizedTest
    @ValueSource(strings = {FIRST, SECOND})
    void everyFlagTakesWhatItTookAndNoOtherIsRequired(String release) throws IOException {
        List<String> lines = Files.readAllLines(witness(release, "flags.txt"));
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
        commands.forEach((name, command) -> command.args().stream()
                .filter(ArgSpec::required)
                .map(needed -> needed instanceof OptionSpec flag ? flag.longestName() : "ARGUMENTS")
                .forEach(needed ->
                        assertThat(lines).anyMatch(line -> line.matches(name + " \\S*" + needed + " .* required"))));
    }

    @ParameterizedTest
    @ValueSource(strings = {FIRST, SECOND})
    void everyMethodKeepsItsFlags(String release) throws IOException {
        for (String line : Files.readAllLines(witness(release, "methods.txt"))) {
            List<String> words = List.of(line.split(" "));
            assertThat(output("methods " + words.get(0))
                            .lines()
                            .map(row -> row.strip().split(" ", 2)[0]))
                    .containsAll(words.subList(1, words.size()));
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {FIRST, SECOND})
    void everyJsonFieldKeepsItsPlaceAndKind(String release) throws IOException {
        copyTheCorpus(release);
        String separate = "separate @mixture.wav --iterations 3 -o @out --force --json ";
        holds(release, "separate-filters.json", separate + "--filters @filters --reference @sources");
        holds(release, "separate-solos.json", separate + "--solos @labels.txt --residual --bits 16");
        holds(
                release,
                "evaluate.json",
                "evaluate --reference @sources --estimate @tracks/finished --window 0.6 --json");
        holds(
                release,
                "evaluate-images.json",
                "evaluate --reference @mixture.wav --estimate @out/a.wav --images --json");
        if (release.equals(SECOND)) {
            holds(release, "separate-sources.json", separate + "--sources 2 --mono --name source-1 Ann");
        }
    }

    private void holds(String release, String sample, String call) throws IOException {
        assertThat(fields(output(call)))
                .as(sample)
                .containsAllEntriesOf(fields(Files.readString(witness(release, sample))));
    }

    /** Returns the kind of each value by its place, and the value itself where a script may compare it. */
    private static Map<String, String> fields(String json) throws IOException {
        Map<String, String> kinds = new TreeMap<>();
        try (JsonParser parser = new JsonFactory().createParser(json)) {
            for (JsonToken token = parser.nextToken(); token != null; token = parser.nextToken()) {
                String place =
                        parser.getParsingContext().pathAsPointer().toString().replaceAll("/\\d+", "/N");
                boolean fixed = place.matches("/(version|method|settings/.*|images|bits|.*/name|.*/kind)"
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
    void everyCallWritesTheFilesThatItWrote() throws IOException {
        copyTheCorpus(SECOND);
        for (String line : Files.readAllLines(witness(SECOND, "outputs.txt"))) {
            String[] sides = line.split(": ", 2);
            String folder = sides[0].split(" ", 2)[0];
            output(sides[0] + " -o @" + folder);
            assertThat(sides[1].split(" "))
                    .allSatisfy(file ->
                            assertThat(root.resolve(folder).resolve(file)).isNotEmptyFile());
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {FIRST, SECOND})
    void itsFilterFilesOpenWholeAndAreWrittenAgainAlike(String release) throws IOException {
        copyTheCorpus(release);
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
        copyTheCorpus(FIRST);
        boolean sameNumber = hasTheSameNumber();
        assertThat(output("batch @" + manifest + " -o @tracks --iterations 3 --bits 16"))
                .startsWith(sameNumber ? "3 done, 1 skipped" : "4 done");
        List<String> stored = Files.readAllLines(witness(FIRST, "summary.csv"));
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

    /** The release's number is part of what makes a row finished. */
    private boolean hasTheSameNumber() {
        return output("--version").strip().equals("sunder 0.1.0");
    }

    @ParameterizedTest
    @CsvSource({"corpus.csv, tracks, --turns --mono --keep-timing, 3", "untold.csv, untold, --dry, 1"})
    void itsFinishedBatchIsNotDoneAgain(String manifest, String folder, String flags, int rows) throws IOException {
        copyTheCorpus(SECOND);
        Path summary = root.resolve(folder).resolve("summary.csv");
        List<String> stored = Files.readAllLines(summary);
        Files.delete(summary);
        assertThat(output("batch @" + manifest + " -o @" + folder + " --iterations 3 --bits 16 " + flags))
                .startsWith(hasTheSameNumber() ? "0 done, " + rows + " skipped" : rows + " done");
        if (hasTheSameNumber()) {
            assertThat(Files.readAllLines(summary))
                    .zipSatisfy(stored, (now, then) -> assertThat(now).startsWith(then));
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"turns.txt", "turns.rttm"})
    void itsTurnsOpenWhole(String file) {
        assertThat(LabelFiles.read(witness(SECOND, "corpus").resolve(file)))
                .isEqualTo(Solos.builder()
                        .add("Zoë Lee", 0, 0.64)
                        .add("b", 0.56, 1.2)
                        .build());
    }

    /** The release scored 15.2 dB with it, 12.1 with the garrote and 18.8 with speech-1; so neither can stand in. */
    @Test
    void itsTrainedPriorSeparatesAsItDid() throws IOException {
        copyTheCorpus(SECOND);
        String voices = "src/main/resources/io/sunder/cli/voices/";
        output("simulate %1$sbakery.wav %1$sballoons.wav %1$sclock.wav -o @room".formatted(voices));
        String table = output("separate @room/mixture.wav --filters @room/filters --prior @own.prior --iterations 6"
                + " --duration 2 --reference @room/sources -o @out");
        String mean =
                table.lines().filter(row -> row.startsWith("mean")).findFirst().orElseThrow();
        assertThat(Double.parseDouble(mean.split(" +", -1)[2])).isCloseTo(15.2, within(1.0));
    }
}
