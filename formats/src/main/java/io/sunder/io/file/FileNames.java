package io.sunder.io.file;

import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;

/**
 * Turns users' names into stems of file names that are harmless on Linux, macOS and Windows, and distinct even where
 * case and accents' encodings are folded. Ordinary names, in any script, stay as they are.
 */
public final class FileNames {
    /** Leaves room for a number and an extension within the usual 255 bytes. */
    private static final int MAX_BYTES = 200;

    private static final String RESERVED_CHARACTERS = "/\\:*?\"<>|";
    private static final Set<String> DEVICES = Set.of("CON", "PRN", "AUX", "NUL", "CONIN$", "CONOUT$");

    private final Set<String> taken = new HashSet<>();

    /** Returns a stem for each name, in order. */
    public static List<String> stems(List<String> names) {
        FileNames folder = new FileNames();
        List<String> stems = new ArrayList<>();
        for (String name : names) {
            stems.add(folder.claim(name));
        }
        return stems;
    }

    /** Returns a file's name without its extension. */
    public static String stemOf(Path file) {
        String name = String.valueOf(file.getFileName());
        int dot = name.lastIndexOf('.');
        return dot > 0 ? name.substring(0, dot) : name;
    }

    /** Returns a safe stem for {@code name} that this object has not handed out before. */
    public String claim(String name) {
        String safe = safe(name);
        String stem = safe;
        for (int number = 2; !taken.add(folded(stem)); number++) {
            stem = safe + "-" + number;
        }
        return stem;
    }

    private static String safe(String name) {
        StringBuilder stem = new StringBuilder();
        int bytes = 0;
        for (int i = 0; i < name.length(); i += Character.charCount(name.codePointAt(i))) {
            int letter = name.codePointAt(i);
            // A leading dot hides a file, and a leading dash makes it look like an option.
            boolean badStart = stem.isEmpty() && (letter == '.' || letter == '-' || letter == ' ');
            String kept = badStart || isUnsafe(letter) ? "_" : Character.toString(letter);
            bytes += kept.getBytes(StandardCharsets.UTF_8).length;
            if (bytes > MAX_BYTES) {
                break;
            }
            stem.append(kept);
        }
        // Windows drops trailing dots and spaces.
        while (!stem.isEmpty() && ". ".indexOf(stem.charAt(stem.length() - 1)) >= 0) {
            stem.setLength(stem.length() - 1);
        }
        return stem.isEmpty() || isDevice(stem.toString()) ? "_" + stem : stem.toString();
    }

    private static boolean isUnsafe(int letter) {
        boolean joiner = letter == 0x200C || letter == 0x200D; // Persian and Indic spelling needs these.
        return switch (Character.getType(letter)) {
            case Character.CONTROL, Character.SURROGATE, Character.LINE_SEPARATOR, Character.PARAGRAPH_SEPARATOR ->
                true;
            case Character.FORMAT -> !joiner;
            default -> RESERVED_CHARACTERS.indexOf(letter) >= 0;
        };
    }

    /** Windows reserves these names whatever extension follows. */
    private static boolean isDevice(String stem) {
        int dot = stem.indexOf('.');
        String base = (dot < 0 ? stem : stem.substring(0, dot)).strip().toUpperCase(Locale.ROOT);
        boolean port = base.length() == 4
                && (base.startsWith("COM") || base.startsWith("LPT"))
                && "0123456789¹²³".indexOf(base.charAt(3)) >= 0;
        return port || DEVICES.contains(base);
    }

    private static String folded(String stem) {
        boolean ascii = stem.getBytes(StandardCharsets.UTF_8).length == stem.length();
        String composed = ascii ? stem : Normalizer.normalize(stem, Normalizer.Form.NFC); // Its tables load slowly.
        return composed.toUpperCase(Locale.ROOT).toLowerCase(Locale.ROOT);
    }
}
