package io.sunder.corpus;

import io.sunder.audio.InputException;
import io.sunder.io.SampleFormat;
import io.sunder.io.text.TextFile;
import io.sunder.json.Json;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.jspecify.annotations.Nullable;

/** Lists written utterances as a Kaldi data folder and as lhotse's manifests. In both, each is a recording of its own. */
public final class ResultManifests {
    public static final List<String> FILES = List.of(
            "kaldi/wav.scp",
            "kaldi/segments",
            "kaldi/utt2spk",
            "kaldi/spk2utt",
            "kaldi/text",
            "kaldi/reco2dur",
            "lhotse/recordings.jsonl.gz",
            "lhotse/supervisions.jsonl.gz",
            "lhotse/cuts.jsonl.gz");

    /** Whatever Kaldi's scripts or Python could split a field or a line at. */
    private static final Pattern BREAKS = Pattern.compile("[\\p{Z}\\p{Cc}]+");

    /** Kaldi wants the order of LC_ALL=C, which is that of code points. */
    private static final Comparator<String> BYTEWISE = (a, b) -> {
        int at = 0, shorter = Math.min(a.length(), b.length());
        while (at < shorter && a.charAt(at) == b.charAt(at)) {
            at++;
        }
        return at == shorter ? a.length() - b.length() : a.codePointAt(at) - b.codePointAt(at);
    };

    /** @param key the id as Kaldi can take it */
    private record Listed(Clip clip, String folder, String id, String key) {
        String location() {
            return folder + "/" + clip.file();
        }

        String speakerKey() {
            return field(clip.said().speaker());
        }

        /** Rounded up, since Kaldi rounds down to samples. */
        String seconds() {
            return BigDecimal.valueOf(clip.frames())
                    .divide(BigDecimal.valueOf(clip.sampleRate()), 7, RoundingMode.CEILING)
                    .stripTrailingZeros()
                    .toPlainString();
        }
    }

    private final List<Listed> listed = new ArrayList<>();
    private final Set<String> keys = new HashSet<>();
    private final Set<String> ids = new HashSet<>();

    /** Refuses a folder that no line of wav.scp could name. */
    public static void checkFolder(String folder) {
        if (folder.chars().anyMatch(Character::isISOControl)) {
            throw new InputException("The folder " + TextFile.quote(folder) + " has a line end or the like in its name,"
                    + " which Kaldi's files cannot hold; choose another output folder.");
        }
    }

    /** Returns what the user should know of utterances in this format. */
    public static Optional<String> remark(SampleFormat format) {
        return format == SampleFormat.PCM_16
                ? Optional.empty()
                : Optional.of("lhotse reads these utterances, but Kaldi's own programs need 16-bit samples.");
    }

    /** Adds the clips of the recording whose files are in {@code folder}, an absolute path or an address. */
    public void add(String folder, List<Clip> clips) {
        for (Clip clip : clips) {
            String id = clip.said().id();
            listed.add(new Listed(clip, folder, distinct(id, ids), distinct(field(id), keys)));
        }
    }

    private static String distinct(String name, Set<String> taken) {
        String chosen = name;
        for (int number = 2; !taken.add(chosen); number++) {
            chosen = name + "-" + number;
        }
        return chosen;
    }

    private static String field(String name) {
        return BREAKS.matcher(name).replaceAll("_");
    }

    /** Writes the one of {@link #FILES} that has this name. */
    public void write(String name, Path file) throws IOException {
        listed.sort(Comparator.comparing(Listed::key, BYTEWISE));
        try (OutputStream bytes = Files.newOutputStream(file);
                Writer text = new BufferedWriter(new OutputStreamWriter(
                        name.endsWith(".gz") ? new GZIPOutputStream(bytes) : bytes, StandardCharsets.UTF_8))) {
            for (String line : (Iterable<String>) lines(name)::iterator) {
                text.append(line).append(name.endsWith(".gz") ? "" : "\n");
            }
        }
    }

    private Stream<String> lines(String name) {
        Stream<Listed> all = listed.stream();
        return switch (name) {
            case "kaldi/wav.scp" -> all.map(it -> it.key() + " " + it.location());
            case "kaldi/segments" -> all.map(it -> it.key() + " " + it.key() + " 0 " + it.seconds());
            case "kaldi/utt2spk" -> all.map(it -> it.key() + " " + it.speakerKey());
            case "kaldi/spk2utt" -> bySpeaker();
            case "kaldi/text" ->
                all.map(it -> (it.key() + " "
                                + BREAKS.matcher(it.clip().said().text())
                                        .replaceAll(" ")
                                        .strip())
                        .strip());
            case "kaldi/reco2dur" -> all.map(it -> it.key() + " " + it.seconds());
            case "lhotse/recordings.jsonl.gz" -> all.map(it -> Json.line(recording(it)));
            case "lhotse/supervisions.jsonl.gz" -> all.map(it -> Json.line(supervision(it)));
            case "lhotse/cuts.jsonl.gz" -> all.map(it -> Json.line(cut(it)));
            default -> throw new IllegalArgumentException(name);
        };
    }

    private Stream<String> bySpeaker() {
        Map<String, List<String>> spoken = new TreeMap<>(BYTEWISE);
        listed.forEach(it -> spoken.computeIfAbsent(it.speakerKey(), unused -> new ArrayList<>())
                .add(it.key()));
        return spoken.entrySet().stream().map(it -> it.getKey() + " " + String.join(" ", it.getValue()));
    }

    private static Object recording(Listed it) {
        String type = it.folder().matches("[A-Za-z][-+.\\w]+:/.*") ? "url" : "file";
        return Json.object(
                "id", it.id(),
                "sources", List.of(Json.object("type", type, "channels", List.of(0), "source", it.location())),
                "sampling_rate", it.clip().sampleRate(),
                "num_samples", it.clip().frames(),
                "duration", it.clip().seconds(),
                "channel_ids", List.of(0));
    }

    private static Object supervision(Listed it) {
        Clip clip = it.clip();
        Map<String, @Nullable Object> fields = Json.object(
                "id", it.id(),
                "recording_id", it.id(),
                "start", 0.0,
                "duration", clip.seconds(),
                "channel", 0,
                "text", clip.said().text(),
                "language", clip.said().language(),
                "speaker", clip.said().speaker(),
                "gender", clip.said().gender(),
                "custom",
                        Json.object(
                                "origin_recording",
                                clip.recording(),
                                "origin_start",
                                clip.said().start()));
        fields.values().removeIf(""::equals);
        return fields;
    }

    private static Object cut(Listed it) {
        return Json.object(
                "id", it.id(),
                "start", 0.0,
                "duration", it.clip().seconds(),
                "channel", 0,
                "supervisions", List.of(supervision(it)),
                "recording", recording(it),
                "type", "MonoCut");
    }
}
