package io.sunder.corpus;

import io.sunder.io.label.Utterance;
import io.sunder.json.Json;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/**
 * An utterance that has been written to a file. A recording's are listed in its {@link #INDEX}, which holds no folder's
 * name, so that it stays true wherever it is moved.
 *
 * @param said with an id and a speaker, and the times that were cut
 * @param file its name within the recording's folder
 * @param channel the one of its track that it was cut from, counted from 0
 * @param checksum the file's CRC-32
 */
public record Clip(
        Utterance said, String recording, String file, int sampleRate, long frames, int channel, long checksum) {
    public static final String FOLDER = "utterances";
    public static final String INDEX = "utterances.jsonl";

    private static final Pattern OWN_FILE = Pattern.compile(FOLDER + "/[^./\\\\:\\p{Cc}][^/\\\\:\\p{Cc}]*\\.wav");

    public double seconds() {
        return (double) frames / sampleRate;
    }

    /** Returns its line of the index. */
    public String line() {
        Map<String, ?> fields = Json.object(
                "id", said.id(),
                "file", file,
                "speaker", said.speaker(),
                "recording", recording,
                "start", said.start(),
                "end", said.end(),
                "channel", channel,
                "sample_rate", sampleRate,
                "frames", frames,
                "text", said.text(),
                "language", said.language(),
                "gender", said.gender(),
                "crc32", checksum);
        return Json.line(fields);
    }

    /** Reads an index. Any fault is an {@link IOException}, and so is a file outside the recording's folder. */
    public static List<Clip> parse(byte[] index) throws IOException {
        List<Clip> clips = new ArrayList<>();
        try {
            Json.forEach(
                    new ByteArrayInputStream(index), (fields, line) -> clips.add(of(new LhotseItem(line, fields))));
        } catch (RuntimeException e) {
            throw new IOException(e.getMessage(), e);
        }
        if (!clips.stream().allMatch(clip -> OWN_FILE.matcher(clip.file()).matches())) {
            throw new IOException("it names a file outside " + FOLDER);
        }
        return clips;
    }

    private static Clip of(LhotseItem line) {
        return new Clip(
                new Utterance(
                        line.name("id"),
                        line.name("speaker"),
                        line.seconds("start"),
                        line.seconds("end"),
                        line.text("text"),
                        line.text("language"),
                        line.text("gender")),
                line.name("recording"),
                line.name("file"),
                Integer.parseInt(line.text("sample_rate")),
                Long.parseLong(line.text("frames")),
                Integer.parseInt(line.text("channel")),
                Long.parseLong(line.text("crc32")));
    }
}
