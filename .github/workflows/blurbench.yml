name: blurbench

on:
  pull_request:
  push:
    branches: [main]

permissions:
  contents: read

jobs:
  gate:
    if: github.event_name == 'pull_request'
    runs-on: ubuntu-latest
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v7
        with:
          fetch-depth: 0
          persist-credentials: false
      - uses: ./
        with:
          mode: gate

  history:
    if: github.event_name == 'push'
    runs-on: ubuntu-latest
    timeout-minutes: 60
    permissions:
      contents: write
    outputs:
      site: ${{ steps.blurbench.outputs.site }}
    steps:
      - uses: actions/checkout@v7
        with:
          # The site puts runs in the order of their commits, so it needs them all.
          fetch-depth: 0
      - uses: ./
        id: blurbench
        with:
          mode: history
      - uses: actions/upload-pages-artifact@v5
        if: ${{ !cancelled() && steps.blurbench.outputs.site }}
        with:
          path: ${{ steps.blurbench.outputs.site }}

  pages:
    needs: history
    # A run with failed cases fails its job, and is still published.
    if: ${{ !cancelled() && needs.history.outputs.site }}
    runs-on: ubuntu-latest
    concurrency: pages
    permissions:
      pages: write
      id-token: write
    environment:
      name: github-pages
      url: ${{ steps.deploy.outputs.page_url }}
    steps:
      - uses: actions/deploy-pages@v5
        id: deploy
