# Turns the kernel's trace into what the chips received, in the notation of `cuelight dump`:
#   i2c-N ADDRESS:BYTES...   a transaction, on the branch that the multiplexer had connected
#   latch-N BYTES            all that was shifted out between the last latch and a rise of GPIO line N
#   pin-N LEVEL              a change of OE or RESET
# Reads, and writes that only set a register pointer, are left out.
# Variables: gpio_base, the kernel's number for line 0; latches, the lines that are wired to a LAT.

BEGIN {
    SCLK = 0; MOSI = 1; OE = 4; RESET = 5
    MULTIPLEXER = "74"
    branch["00"] = "i2c-0"; branch["01"] = "i2c-10"; branch["02"] = "i2c-11"
    connected = "00"
    level[2] = level[3] = level[OE] = level[RESET] = 1
    count = split(latches, lines)
    for (i = 1; i <= count; i++) {
        is_latch[lines[i]] = 1
    }
}

# i2c_write: i2c-0 #0 a=062 f=0000 l=3 [15-55-55]
# A branch's messages are traced again on its parent, which is the wire.
$1 == "i2c_write:" && $2 == "i2c-0" {
    address = substr($4, 4)
    bytes = $7
    gsub(/[^0-9a-f]/, "", bytes)
    if (address == MULTIPLEXER) {
        connected = bytes
    } else if (length(bytes) > 2 || address == "00") {
        messages = messages " " address ":" bytes
    }
}

# i2c_result: i2c-0 n=2 ret=2
$1 == "i2c_result:" && $2 == "i2c-0" && messages != "" {
    print branch[connected] messages (substr($3, 3) == substr($4, 5) ? "" : " failed")
    messages = ""
}

# gpio_value: 2038 set 1
$1 == "gpio_value:" && $3 == "set" && level[$2 - gpio_base] + 0 != $4 {
    line = $2 - gpio_base
    level[line] = $4 + 0
    if (line == OE || line == RESET) {
        print "pin-" line, $4
    } else if (line == SCLK && $4 == 1) {
        digit = 2 * digit + level[MOSI]
        if (++bits == 4) {
            shifted = shifted sprintf("%x", digit)
            digit = bits = 0
        }
    } else if (line in is_latch && $4 == 1) {
        print "latch-" line, shifted (bits ? " and " bits " bits" : "")
        shifted = ""
        digit = bits = 0
    }
}
