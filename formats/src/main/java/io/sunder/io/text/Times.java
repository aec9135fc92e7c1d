package io.sunder.io.text;

import io.sunder.audio.InputException;
import java.math.BigDecimal;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Times as people type them: seconds, m:ss or h:mm:ss, with a decimal point or comma. */
public final class Times {
    private static final Pattern SECONDS =
            Pattern.compile("([-+]?(?:\\d{1,20}(?:[.,]\\d{0,40})?|[.,]\\d{1,40})(?:[eE][-+]?\\d{1,2})?)\\h?s?");
    private static final Pattern CLOCK =
            Pattern.compile("(?:(\\d{1,4}):(?=[0-5]?\\d:))?(\\d{1,6}):([0-5]?\\d(?:[.,]\\d{0,40})?)");
    /** Thousands are marked, in a way that cannot be taken for a decimal mark. */
    private static final Pattern GROUPED =
            Pattern.compile("\\d{1,3}(?:,\\d{3}\\.\\d{1,40}|\\.\\d{3},\\d{1,40}|[\\h'’]\\d{3}(?:[.,]\\d{1,40})?)");

    private Times() {}

    public static boolean isTime(String text) {
        return SECONDS.matcher(text).matches()
                || CLOCK.matcher(text).matches()
                || GROUPED.matcher(text).matches();
    }

    /** Returns the seconds exactly as written, so that sums of them round once. */
    public static BigDecimal parse(String text) {
        Matcher seconds = SECONDS.matcher(text);
        if (seconds.matches()) {
            return decimal(seconds.group(1));
        }
        Matcher clock = CLOCK.matcher(text);
        if (clock.matches()) {
            long hours = clock.group(1) == null ? 0 : Long.parseLong(clock.group(1));
            long minutes = 60 * hours + Long.parseLong(clock.group(2));
            return decimal(clock.group(3)).add(BigDecimal.valueOf(60 * minutes));
        }
        if (GROUPED.matcher(text).matches()) {
            return decimal(text.replaceFirst("\\D", ""));
        }
        throw new InputException(
                TextFile.quote(text) + " is not a time; give seconds or m:ss, such as 75.5 or 1:15.5.");
    }

    private static BigDecimal decimal(String digits) {
        return new BigDecimal(digits.replace(',', '.'));
    }
}
