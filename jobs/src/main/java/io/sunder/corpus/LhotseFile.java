package io.sunder.corpus;

import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonProcessingException;
import io.sunder.audio.InputException;
import io.sunder.audio.Listener;
import io.sunder.io.file.Content;
import io.sunder.io.file.InputFile;
import io.sunder.io.label.Utterance;
import io.sunder.json.Json;
import java.io.CharConversionException;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;

/** Reads lhotse's manifests of recordings, supervisions and cuts: JSON Lines or one array, gzipped or not. */
public final class LhotseFile {
    private static final Set<String> PLAIN_CUTS = Set.of("MonoCut", "MultiCut", "Cut");

    private final InputFile file;
    private final CorpusLabels labels;
    private boolean hasCuts;

    private LhotseFile(InputFile file) {
        this.file = file;
        this.labels = new CorpusLabels(file.path());
    }

    /** Tells it from a manifest of Sunder's own by its first object. */
    public static boolean recognises(InputFile file) {
        if (!Content.isJson(file)) {
            return false;
        }
        try (InputStream in = Content.open(file)) {
            return Json.first(in)
                    .map(fields -> new LhotseItem(1, fields))
                    .filter(item ->
                            !item.has("mixture") && (item.isRecording() || item.isCut() || item.isSupervision()))
                    .isPresent();
        } catch (IOException e) {
            return false; // The other reader names the fault and its line.
        }
    }

    /** Reads recordings or cuts. The cuts of one recording become one entry, so that each has the others as context. */
    public static Corpus corpus(InputFile file, Corpus.Complaints complaints, Listener listener) {
        LhotseFile reader = new LhotseFile(file);
        List<LhotseRecording> recordings = new ArrayList<>();
        Map<String, LhotseRecording> ofCuts = new LinkedHashMap<>();
        reader.forEach(item -> {
            if (item.isCut()) {
                LhotseItem recording = reader.addCut(item);
                ofCuts.computeIfAbsent(recording.name("id"), id -> new LhotseRecording(recording))
                        .addCut(recording, item.integers("channel"));
            } else if (item.isRecording()) {
                recordings.add(new LhotseRecording(item));
            } else if (item.isSupervision()) {
                throw new InputException("this is a supervision; give lhotse's recordings as the manifest, and this"
                        + " file as the labels for all rows.");
            } else {
                throw new InputException("this is neither a recording nor a cut; give lhotse's manifest of those.");
            }
        });
        recordings.addAll(ofCuts.values());
        return new Corpus(
                recordings.stream().flatMap(it -> it.entry(complaints).stream()).toList(), reader.finish(listener));
    }

    /** Reads supervisions, or those that cuts hold. */
    static CorpusLabels labels(InputFile file, Listener listener) {
        LhotseFile reader = new LhotseFile(file);
        reader.forEach(item -> {
            if (item.isCut()) {
                reader.addCut(item);
            } else if (item.isSupervision()) {
                reader.labels.add(item.name("recording_id"), turn(item, 0));
            } else {
                throw new InputException((item.isRecording() ? "this is a recording, not" : "this JSON is not")
                        + " a supervision of lhotse's, with id, recording_id, start and duration; give those, or RTTM,"
                        + " which most diarisers can write.");
            }
        });
        if (reader.labels.recordings().isEmpty()) {
            throw file.fault("holds no supervisions; give lhotse's manifest of those, or RTTM.");
        }
        return reader.finish(listener);
    }

    private CorpusLabels finish(Listener listener) {
        if (hasCuts) {
            labels.joinRepeats();
        }
        labels.finish(listener);
        return labels;
    }

    /** Takes a cut's supervisions, whose times count from its own start, and returns its recording. */
    private LhotseItem addCut(LhotseItem cut) {
        if (!PLAIN_CUTS.contains(cut.text("type")) || !cut.has("recording")) {
            throw new InputException("this cut is mixed or padded on the fly, or has no recording; write its sound to"
                    + " files with lhotse's CutSet.save_audios, and give the cuts that come of that.");
        }
        hasCuts = true;
        LhotseItem recording = cut.item("recording");
        for (LhotseItem supervision : cut.items("supervisions")) {
            labels.add(recording.name("id"), turn(supervision, cut.seconds("start")));
        }
        return recording;
    }

    private static Utterance turn(LhotseItem supervision, double offset) {
        double start = Json.round(offset + supervision.seconds("start"), 9);
        return new Utterance(
                supervision.name("id"),
                supervision.text("speaker").strip(),
                start,
                Json.round(start + supervision.seconds("duration"), 9),
                supervision.text("text"),
                supervision.text("language"),
                supervision.text("gender"));
    }

    private void forEach(Consumer<LhotseItem> sink) {
        CorpusLabels.checkLines(file);
        try (InputStream in = Content.open(file)) {
            Json.forEach(in, (fields, line) -> {
                try {
                    sink.accept(new LhotseItem(line, fields));
                } catch (InputException e) {
                    String message = String.valueOf(e.getMessage());
                    throw message.startsWith(file.path() + " ") || message.startsWith(file.path() + ": ")
                            ? e
                            : new InputException(file.path() + ", line " + line + ": " + message, e);
                }
            });
        } catch (JsonProcessingException e) {
            JsonLocation place = e.getLocation();
            throw file.fault("is not a row of whole JSON objects"
                    + (place == null ? "" : ", at line " + place.getLineNr() + " and column " + place.getColumnNr())
                    + "; give lhotse's manifest as it wrote it, or RTTM for labels.");
        } catch (CharConversionException e) {
            throw file.fault("is not Unicode text; save it as UTF-8.");
        } catch (IOException e) {
            throw Content.fault(file, e);
        }
    }
}
