#include "tests/support/network_lab.h"

#include <fcntl.h>
#include <sched.h>
#include <stdio.h>
#include <unistd.h>

#include "base/udp.h"
#include "tests/support/process.h"
#include "tests/support/test.h"

static int namespaces[MAX_LAB_HOSTS + 1];

static void write_proc_self(const char *name, const char *text)
{
    int file = open(format_text("/proc/self/%s", name).text, O_WRONLY | O_CLOEXEC);
    require(file >= 0 && write(file, text, strlen(text)) > 0 && close(file) == 0);
}

static void add_namespace(int host)
{
    if (unshare(CLONE_NEWNET) != 0) { /* unprivileged: become root in a user namespace */
        struct short_string user = format_text("0 %u 1", getuid());
        struct short_string group = format_text("0 %u 1", getgid());
        require_that(unshare(CLONE_NEWUSER | CLONE_NEWNET) == 0,
                     "this test needs root, or user namespaces");
        write_proc_self("uid_map", user.text);
        write_proc_self("setgroups", "deny");
        write_proc_self("gid_map", group.text);
    }
    namespaces[host] = open("/proc/thread-self/ns/net", O_RDONLY);
    require(namespaces[host] >= 0);
    lab_run(host == LAB_HUB
                ? "ip link add eth0 type bridge mcast_snooping 0"
                : format_text("ip link add eth0 type veth peer name host%d netns /proc/self/fd/%d",
                              host, namespaces[LAB_HUB])
                      .text);
    lab_run(
        format_text("ip link set lo up && ip address add 10.77.0.%d/24 brd + dev eth0 && ip link "
                    "set eth0 up && ip route add 224.0.0.0/4 dev eth0",
                    host)
            .text);
}

void lab_open(int hosts)
{
    add_namespace(LAB_HUB);
    for (int host = LAB_HUB + 1; host <= hosts; host++) {
        add_namespace(host);
        lab_enter(LAB_HUB);
        lab_run(format_text("ip link set host%d master eth0 up", host).text);
    }
}

void lab_enter(int host)
{
    require(setns(namespaces[host], CLONE_NEWNET) == 0);
}

void lab_run(const char *command)
{
    char script[1024];
    int length = snprintf(script, sizeof script, "PATH=$PATH:/usr/sbin:/sbin; %s", command);
    require(length > 0 && (size_t)length < sizeof script);
    struct process process = process_run((const char *const[]){"sh", "-c", script, NULL});
    require_that(process.status == 0, "%s: %s", command, process.err);
    process_free(&process);
}

void lab_send(const char *address, const void *data, size_t size)
{
    struct sockaddr_in to;
    struct error error;
    int sender = udp_open_sender(NULL, &error);
    require(sender >= 0 && udp_address_parse(address, 0, &to, &error) &&
            udp_send(sender, &to, data, size) && close(sender) == 0);
}
