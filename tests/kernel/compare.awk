# Compares what one bus's chips received with `cuelight dump`. They must get the set-up's messages,
# each frame's transactions and the messages that switch every output off, all in order. The only
# other traffic allowed is a rewrite of what they hold already. If OE falls, it must do so between
# the set-up and the first frame.
#
# Files: the output of `dump --explain`; then, for each frame, a line "from TIME" and the output of
# `dump --explain --from TIME`, whose set-up has what the chips hold before that frame; and last the
# output of decode.awk.
# Variables: bus, its name in the rig; wire, its name in the decoded trace; stopped, 1 if the player
# was stopped during the show.

function fail(text) {
    printf "bus \"%s\": %s\n", bus, text
    exit 1
}

function without_prefix(text, fields) {
    while (fields-- > 0) {
        sub(/^[^ ]+ ?/, "", text)
    }
    return text
}

function is_rewrite(transaction, time,    messages, count, i) {
    count = split(transaction, messages, " ")
    for (i = 1; i <= count; i++) {
        if (!((time, messages[i]) in held)) {
            return 0
        }
    }
    return count > 0
}

# Returns the first transaction after the set-up. The player may divide the set-up into other
# transactions than `dump` does, and it sends a chain's first latch twice.
function match_set_up(    at, done, messages, count, i) {
    for (at = 1; done < set_up_count; at++) {
        if (at > received_count) {
            fail("the set-up ends before " set_up[done + 1])
        }
        count = split(received[at], messages, " ")
        for (i = 1; i <= count; i++) {
            if (messages[i] == set_up[done + 1]) {
                done++
            } else if (done != 1 || wire !~ /^latch/ || messages[i] != set_up[1]) {
                fail(where[at] ": the set-up has\n  " messages[i] "\nbut dump has\n  " set_up[done + 1])
            }
        }
    }
    return at
}

# Returns the last transaction before the final blackout.
function match_blackout(    at, tail) {
    for (at = received_count; at > 0 && length(tail) < length(blackout); at--) {
        tail = " " received[at] tail
    }
    if (blackout == "" || tail != blackout) {
        fail("the outputs were not switched off; the trace ends with\n " tail "\ninstead of\n " blackout)
    }
    return at
}

FNR == 1 { file++ }

file == 2 && $1 == "from" { from = $2; next }

# A set-up line is followed by comments, and each message's comment ends with its purpose.
file < 3 && $1 != "#" {
    split($2 == bus && $1 < 0 ? without_prefix($0, 2) : "", pending, " ")
    explained = 0
    if (file == 1 && $2 == bus && $1 >= 0) {
        frame_time[++frame_count] = $1
        frame[frame_count] = without_prefix($0, 2)
    }
}
file < 3 && $1 == "#" && /\)$/ && (++explained in pending) {
    message = pending[explained] ""
    if (file == 1) {
        set_up[++set_up_count] = message
        blackout = blackout (/every output off/ ? " " message : "")
    } else if (!/every output off|software reset/) {
        held[from, message] = 1
    }
}

file == 3 && $1 == wire {
    received[++received_count] = without_prefix($0, 1)
    where[received_count] = FILENAME ":" FNR
}

file == 3 && $0 == "pin-4 0" { first_enabled = received_count + 1 }

END {
    first = match_set_up()
    if (first_enabled && first_enabled < first) {
        fail("OE fell before the end of the set-up")
    }
    last = match_blackout()
    for (row = first; row <= last; row++) {
        if (shown < frame_count && received[row] == frame[shown + 1]) {
            if (row < first_enabled) {
                fail(where[row] ": a frame was sent before OE fell")
            }
            shown++
        } else if (is_rewrite(received[row], shown < frame_count ? frame_time[shown + 1] : "end")) {
            rewrites++
        } else {
            fail(where[row] ": the chips received\n  " received[row] "\nbut dump has, at " \
                 frame_time[shown + 1] ",\n  " frame[shown + 1])
        }
    }
    if (shown == 0 || (stopped ? shown == frame_count : shown < frame_count)) {
        fail(shown + 0 " of the show's " frame_count + 0 " transactions were sent")
    }
    printf "bus \"%s\": %d set-up messages, %d of %d transactions, %d rewrites, outputs off\n",
           bus, set_up_count, shown, frame_count, rewrites
}
