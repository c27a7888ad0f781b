if (requireNamespace("tinytest")) tinytest::test_package("readonce")
