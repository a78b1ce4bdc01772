<script setup lang="ts">
import { money, Store, sumOf } from '@desk/contracts'
import { useCommand, useService, useValue } from 'marquetry/vue'
import { computed } from 'vue'
import CustomerName from './CustomerName.vue'

const store = useService(Store)
const customers = useValue(store.customers.all)
const orders = useValue(store.orders.all)
const create = useCommand('customers.new')
const rows = computed(() =>
  customers.value
    .toSorted((a, b) => a.name.localeCompare(b.name))
    .map((customer) => ({
      customer,
      sold: orders.value.filter((order) => order.customer === customer.id && order.status !== 'Draft'),
    })),
)
</script>

<template>
  <div class="page">
    <header>
      <div>
        <h2>Customers</h2>
        <p>{{ customers.length }} accounts</p>
      </div>
      <button type="button" class="primary" @click="create.run">New customer</button>
    </header>
    <div class="card flush">
      <table class="rows">
        <thead>
          <tr>
            <th>Customer</th>
            <th class="optional">Town</th>
            <th class="optional">Email</th>
            <th class="number optional">Orders</th>
            <th class="number">Sales</th>
          </tr>
        </thead>
        <tbody>
          <tr v-for="{ customer, sold } in rows" :key="customer.id">
            <td><CustomerName :customer="customer" /></td>
            <td class="optional muted">{{ customer.town }}</td>
            <td class="optional muted">{{ customer.email }}</td>
            <td class="number optional">{{ sold.length }}</td>
            <td class="number">{{ money(sumOf(sold)) }}</td>
          </tr>
        </tbody>
      </table>
    </div>
  </div>
</template>
