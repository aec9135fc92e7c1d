package io.sunder.io.label;

import io.sunder.audio.InputException;
import io.sunder.audio.Listener;
import io.sunder.io.text.TextFile;
import java.nio.file.Path;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Picks, among the recordings that a label file names, the one that is being separated. */
public final class Recordings {
    private static final int LISTED = 5;
    private static final Pattern SOUND_FILE = Pattern.compile(
            "(?i)\\.(wav|bwf|w64|rf64|aif[fc]?|flac|caf|sph|au|wv|mp[34]|og[ag]|opus|m4[av]|aac|wma|mov|mk[av]|webm|mxf)$");

    /** What corpora and recorders add to a session's name for each microphone: ES2004a.Array1-01, take_Tr2. */
    private static final Pattern MICROPHONE = Pattern.compile("\\..+|[-_](ch|channel|mic|tr|track|u)[-_]?\\d+(\\..+)?");

    private enum Likeness {
        NONE,
        FOLDER,
        SESSION,
        FOLDED_STEM,
        STEM,
        NAME
    }

    /** Each audio file's name, and then its folders from the inside out. */
    private final List<List<String>> files;

    private final String rowId;
    private final Set<String> namedAsRow = new LinkedHashSet<>();
    private final Set<String> some = new LinkedHashSet<>();
    private final Set<String> best = new LinkedHashSet<>();
    private int bestScore;
    private String last = "\n";

    /** Where the files' names do not settle it, {@code rowId} does: the recording's name in a batch, or empty. */
    public Recordings(List<Path> files, String rowId) {
        this.rowId = folded(rowId);
        this.files = files.stream()
                .map(file -> parts(file.toAbsolutePath().normalize().toString()))
                .toList();
    }

    static boolean isSoundFile(String name) {
        return SOUND_FILE.matcher(name).find();
    }

    /** Returns whether {@code id} is the name or the stem of one of the audio files. */
    boolean isNamed(String id) {
        return !id.isEmpty()
                && files.stream().anyMatch(file -> likeness(parts(id), file).compareTo(Likeness.FOLDED_STEM) >= 0);
    }

    /** Notes the recording of one row. */
    public void add(String id) {
        if (id.equals(last)) {
            return;
        }
        last = id;
        if (some.size() <= LISTED) {
            some.add(id);
        }
        if (!rowId.isEmpty() && folded(id).equals(rowId)) {
            namedAsRow.add(id);
        }
        int score = score(parts(id));
        if (score > bestScore) {
            bestScore = score;
            best.clear();
        }
        if (score == bestScore && score > 0 && best.size() <= LISTED) {
            best.add(id);
        }
    }

    /** Returns the one to use. A file of one recording may call it anything. */
    public String chosen(Path labels, Listener listener) {
        if (some.size() < 2) {
            return some.isEmpty() ? "" : last;
        }
        if (some.contains("")) {
            throw new InputException(labels + " names the recording in some rows only; name it in all, or keep only"
                    + " the rows of the one to separate.");
        }
        if (best.size() == 1 || namedAsRow.size() == 1) {
            String id = (best.size() == 1 ? best : namedAsRow).iterator().next();
            listener.warn(
                    labels + " covers several recordings; only the turns of " + TextFile.quote(id) + " are used.");
            return id;
        }
        String doubt = best.isEmpty()
                ? listed(some)
                        + (files.isEmpty()
                                ? ""
                                : ", and none is named as "
                                        + TextFile.quote(files.get(0).get(0)))
                : listed(best) + ", and each could be the one to separate";
        throw new InputException(labels + " covers two recordings or more, " + doubt + "; keep only the lines of the"
                + " one to separate"
                + (best.isEmpty() && !files.isEmpty() ? ", or give its audio file that name." : "."));
    }

    private static String listed(Collection<String> ids) {
        return ids.stream().limit(LISTED).map(TextFile::quote).collect(Collectors.joining(", "))
                + (ids.size() > LISTED ? " and others" : "");
    }

    /** The folders that an id shares with a file count first, since corpora repeat one name in many folders. */
    @SuppressWarnings("EnumOrdinal") // Likeness is listed in rising order.
    private int score(List<String> id) {
        int score = 0;
        for (List<String> file : files) {
            Likeness likeness = likeness(id, file);
            int shared = 1;
            while (shared < Math.min(id.size(), file.size())
                    && folded(id.get(shared)).equals(folded(file.get(shared)))) {
                shared++;
            }
            score = likeness == Likeness.NONE ? score : Math.max(score, 8 * shared + likeness.ordinal());
        }
        return score;
    }

    private static Likeness likeness(List<String> id, List<String> file) {
        if (id.isEmpty() || file.isEmpty()) {
            return Likeness.NONE;
        }
        if (id.get(0).equals(file.get(0))) {
            return Likeness.NAME;
        }
        String given = SOUND_FILE.matcher(id.get(0)).replaceFirst("");
        String stem = file.get(0).replaceFirst("(?<=.)\\.[^.]*$", "");
        if (given.equals(stem)) {
            return Likeness.STEM;
        }
        given = folded(given);
        stem = folded(stem);
        if (given.equals(stem)) {
            return Likeness.FOLDED_STEM;
        }
        if (stem.startsWith(given)
                && MICROPHONE.matcher(stem.substring(given.length())).matches()) {
            return Likeness.SESSION;
        }
        return file.size() > 1 && folded(id.get(0)).equals(folded(file.get(1))) ? Likeness.FOLDER : Likeness.NONE;
    }

    private static List<String> parts(String path) {
        List<String> parts = new ArrayList<>();
        for (String part : Normalizer.normalize(path, Normalizer.Form.NFC)
                .replace('\\', '/')
                .split("/", -1)) {
            if (!part.isEmpty() && !part.equals(".")) {
                parts.add(0, part);
            }
        }
        return parts;
    }

    /** Diarisers write underscores for the spaces in a name. */
    private static String folded(String name) {
        return Spellings.key(name).toLowerCase(Locale.ROOT).replace(' ', '_');
    }
}
