package io.sunder.web;

import io.sunder.audio.InputException;
import io.sunder.audio.Solos;
import io.sunder.io.LabelFiles;
import io.sunder.json.Json;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The recording, its tracks and the corrections. They live here and not in the browser, so that a reload loses nothing.
 * Whoever changes them in several steps holds this object's lock, or is the one piece of work under way.
 */
final class Session implements AutoCloseable {
    private static final int MOST_UNDOS = 100;
    private static final String SEPARATING = "Separating";

    private final Workspace workspace;
    private final Notices notices;
    private final int threads;
    private final Deque<Corrections> undo = new ArrayDeque<>();

    /** By a key that is never used again, so that a page that is behind gets nothing rather than the wrong sound. */
    private final Map<String, Lane> lanes = new LinkedHashMap<>();

    private int lanesMade;
    private @Nullable Take take;
    private @Nullable Preview preview;
    private Corrections corrections = Corrections.NONE;
    private List<String> cueWarnings = List.of();

    /** The corrections that are in the last save of the present tracks. */
    private @Nullable Corrections savedWith;

    Session(Workspace workspace, Notices notices, int threads) {
        this.workspace = workspace;
        this.notices = notices;
        this.threads = threads;
    }

    /** Puts a recording in place of the last, of which it may keep files. */
    synchronized void replaceTake(Take next, Corrections kept) {
        dropPreview();
        lanes.values().forEach(Lane::close);
        lanes.clear();
        if (take != null) {
            workspace.discard(GivenFile.without(take.files(), next.files()));
        }
        take = next;
        corrections = kept;
        cueWarnings = List.of();
        show(next.mixture());
    }

    synchronized void separate() {
        if (notices.isAt(SEPARATING)) {
            return; // A double click.
        }
        Take recording = take();
        Corrections told = corrections;
        Optional<Preview> last = tracks();
        notices.start(SEPARATING, activity -> {
            Path folder = workspace.newFolder();
            try {
                Preview next = Preview.separate(recording, told, folder, threads, activity);
                replacePreview(next, NameKeeping.carried(told, last, next));
            } catch (IOException | RuntimeException e) {
                workspace.delete(folder);
                throw e;
            }
        });
    }

    private synchronized void replacePreview(Preview next, Corrections named) {
        dropPreview();
        preview = next;
        corrections = named;
        next.lanes().forEach(this::show);
    }

    private void show(Lane lane) {
        lanes.put(Integer.toString(++lanesMade), lane);
    }

    private void dropPreview() {
        if (preview != null) {
            lanes.values().removeAll(preview.lanes());
            preview.lanes().forEach(Lane::close);
            workspace.delete(preview.folder());
        }
        preview = null;
        savedWith = null;
        undo.clear();
    }

    /** Makes a correction that can be undone until the next separation. */
    synchronized void correct(Corrections next, List<String> warnings) {
        notices.dismiss();
        undo.push(corrections);
        if (undo.size() > MOST_UNDOS) {
            undo.removeLast();
        }
        corrections = next;
        cueWarnings = warnings;
    }

    synchronized void undo() {
        notices.checkIdle();
        notices.dismiss();
        corrections = undo.isEmpty() ? corrections : undo.pop();
        cueWarnings = List.of();
    }

    synchronized Corrections corrections() {
        return corrections;
    }

    synchronized Optional<Take> recording() {
        return Optional.ofNullable(take);
    }

    Take take() {
        return recording().orElseThrow(() -> new InputException("There is no recording yet; drop that first."));
    }

    synchronized Optional<Preview> tracks() {
        return Optional.ofNullable(preview);
    }

    private boolean isOutdated() {
        return preview != null && !corrections.separatesAs(preview.told());
    }

    /**
     * Returns who sounds when: what the last separation found, with all corrections since. This is what the lanes
     * show, what is downloaded, and what the next correction starts from.
     */
    synchronized Optional<Solos> turns() {
        if (preview == null || (isOutdated() && corrections.labels().isPresent())) {
            return corrections.labels();
        }
        return preview.turns().map(found -> TurnEdits.renamed(found, corrections::nameOf));
    }

    /** Returns the turns as the text of a label file. */
    synchronized String labels(boolean rttm) {
        return turns().map(turns -> rttm ? LabelFiles.toRttm(turns, take().stem()) : LabelFiles.toAudacity(turns))
                .orElse("");
    }

    synchronized void noteSaved() {
        savedWith = isOutdated() && preview != null ? preview.told() : corrections;
    }

    /** Returns whether there are tracks, marks or names that no save holds. */
    synchronized boolean hasUnsavedWork() {
        return (preview != null || corrections.labels().isPresent()) && !corrections.equals(savedWith);
    }

    synchronized Lane lane(String key) {
        Lane lane = lanes.get(key);
        if (lane == null) {
            throw new BadRequest("No such lane.");
        }
        return lane;
    }

    synchronized Map<String, @Nullable Object> state() {
        Map<String, @Nullable Object> state = take == null
                ? Json.object()
                : new PageState(take, preview, corrections, turns(), List.copyOf(lanes.keySet()))
                        .fields(cueWarnings, workspace);
        state.putAll(notices.fields());
        state.putAll(Json.object("outdated", isOutdated(), "canUndo", !undo.isEmpty(), "limit", workspace.limit()));
        return state;
    }

    @Override
    public synchronized void close() {
        lanes.values().forEach(Lane::close);
    }
}
